import { formatDegrees, formatPercent, formatUnit } from "../lib/format";
import { isStale } from "../lib/reading";
import { formatAgo, formatTime } from "../lib/time";
import type { Reading } from "../lib/types";
import { readField } from "../lib/units";

/** The newest values. */
export function LatestValues({ latest }: { latest: Reading }) {
  const values = [
    ["Temperature", formatDegrees(readField(latest, "temperature_c"))],
    ["Humidity", formatPercent(latest.rh_pct, 1)],
    ["Dew point", formatDegrees(readField(latest, "dew_point_c"))],
    ["Cold surface", formatDegrees(readField(latest, "surface_temperature_c"))],
    ["Dew point margin", formatDegrees(readField(latest, "dew_point_margin_c"))],
    ["Probe", formatDegrees(readField(latest, "probe_temperature_c"))],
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
