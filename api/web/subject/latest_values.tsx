import { degrees, formatDegrees, formatPercent, formatUnit } from "../lib/format";
import { isStale } from "../lib/reading";
import { formatAgo, formatTime } from "../lib/time";
import type { Reading } from "../lib/types";

/** The newest values. */
export function LatestValues({ latest }: { latest: Reading }) {
  const values = [
    ["Temperature", formatDegrees(degrees(latest, "temperature"))],
    ["Humidity", formatPercent(latest.rh_pct, 1)],
    ["Dew point", formatDegrees(degrees(latest, "dew_point"))],
    ["Cold surface", formatDegrees(degrees(latest, "surface_temperature"))],
    ["Dew point margin", formatDegrees(degrees(latest, "dew_point_margin"))],
    ["Probe", formatDegrees(degrees(latest, "probe_temperature"))],
    ["Light", formatUnit(latest.lux, "lux")],
    ["CO₂", formatUnit(latest.co2_ppm, "ppm")],
    ["Leak", latest.leak === undefined ? "–" : latest.leak ? "Wet" : "Dry"],
  ].filter(([, value]) => value !== "–");
  const stale = isStale(latest);
  return (
    <section class="card present" aria-label="Newest values">
      <dl class={stale ? "readout stale" : "readout"}>
        {values.map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class="value">{value}</dd>
          </div>
        ))}
      </dl>
      <p class={stale ? "small stale-age" : "small muted"}>
        {stale ? `Not current: last read ${formatTime(latest.time)}` : `Read ${formatAgo(latest.time)}`}
      </p>
    </section>
  );
}
