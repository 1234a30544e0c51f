import {
  degrees,
  formatCount,
  formatDegrees,
  formatNumber,
  formatPercent,
  formatUnit,
  isKnown,
  sentenceCase,
  type Figure,
} from "../../lib/format";
import { useGet } from "../../lib/load";
import { units } from "../../lib/preferences";
import { formatAgo, formatDuration, formatTime } from "../../lib/time";
import type { Reading, Sensor, SensorState } from "../../lib/types";
import { Button } from "../../ui/button";
import { Badge, Card, Facts, type Tone } from "../../ui/layout";
import { Empty, Loaded, Notice } from "../../ui/states";
import { Table } from "../../ui/table";
import { Cell, formatPeriod, Collapsible } from "../common/fields";
import { quantityTitle } from "../common/site";

interface Span {
  from: string;
  to: string;
}

interface Health {
  last_seen: string | null;
  usual_interval_s: number | null;
  packets: { received: number; lost: number; loss_pct: Figure; restarts: number };
  signal: { mean_rssi_dbm: Figure; mean_snr_db: Figure; gateway: string | null };
  battery: { battery_v: Figure; battery_pct: Figure; days_left: Figure };
  stuck: (Span & { quantity: string })[];
  gap_count: number;
  gaps: Span[];
  set_aside_count: number;
}

export interface Uplink {
  time: string;
  port: number;
  counter: number | null;
  hex: string;
  decoded: unknown;
  rssi_dbm: Figure;
  outcome: string;
  note: string | null;
  readings: Reading[];
}

const states: Record<SensorState, [Tone, string]> = {
  ok: ["good", "Working"],
  needs_model: ["ok", "Needs a model"],
  silent: ["risk", "Silent"],
  retired: ["unknown", "Retired"],
};

export function SensorStateBadge({ sensor: { state, last_seen, latest } }: { sensor: Sensor }) {
  if (!last_seen && state !== "retired") return <Badge tone="unknown">{latest ? "From files" : "No data yet"}</Badge>;
  const [tone, text] = states[state];
  return <Badge tone={tone}>{text}</Badge>;
}

const joinKnown = (...parts: string[]) => parts.filter((part) => part !== "–").join(", ") || "–";

/** It converts a metric reading itself, since an import's preview takes no `units`. */
export function formatClimate(reading?: Reading | null): string {
  const celsius = reading?.temperature_c;
  const temperature =
    isKnown(celsius) && units.value === "imperial" ? celsius * 1.8 + 32 : degrees(reading, "temperature");
  const leak = typeof reading?.leak === "boolean" && (reading.leak ? "Wet" : "Dry");
  return joinKnown(formatDegrees(temperature), formatUnit(reading?.rh_pct, "%RH"), leak || "–");
}

export const formatBattery = (battery?: { battery_pct?: Figure; battery_v?: Figure } | null): string =>
  joinKnown(formatPercent(battery?.battery_pct), formatUnit(battery?.battery_v, "V", 2));

function HealthFacts({ health }: { health: Health }) {
  const { packets, signal, battery, stuck, gaps } = health;
  const daysLeft = isKnown(battery.days_left) ? `about ${formatCount(Math.round(battery.days_left), "day")} left` : "–";
  return (
    <>
      {stuck.slice(-3).map((one) => (
        <Notice kind="warning">
          {quantityTitle(one.quantity)} did not change at all: {formatPeriod(one)}. The sensor may be stuck.
        </Notice>
      ))}
      {health.set_aside_count > 0 && (
        <Notice kind="warning">
          Set aside for a time that cannot be right: {formatCount(health.set_aside_count, "record")}. Set the sensor’s
          clock.
        </Notice>
      )}
      <Facts
        facts={[
          ["Last heard", formatAgo(health.last_seen)],
          ["Reports every", health.usual_interval_s ? formatDuration(health.usual_interval_s) : "–"],
          [
            "Packets lost",
            packets.received > 0
              ? `${formatNumber(packets.lost)} of ${formatNumber(packets.received + packets.lost)} (${formatPercent(packets.loss_pct, 1)})`
              : "–",
          ],
          ["Restarts", formatNumber(packets.restarts)],
          [
            "Mean signal",
            joinKnown(formatUnit(signal.mean_rssi_dbm, "dBm"), formatUnit(signal.mean_snr_db, "dB SNR", 1)),
          ],
          ["Gateway", signal.gateway || "–"],
          ["Battery", joinKnown(formatBattery(battery), daysLeft)],
          ["Gaps in the readings", formatNumber(health.gap_count)],
        ]}
      />
      {gaps.length > 0 && (
        <Collapsible title="The latest gaps">
          <ul class="recipe small">
            {[...gaps]
              .sort((a, b) => b.from.localeCompare(a.from))
              .slice(0, 10)
              .map((gap) => (
                <li key={gap.from}>
                  {formatTime(gap.from)} to {formatTime(gap.to)}
                </li>
              ))}
          </ul>
        </Collapsible>
      )}
    </>
  );
}

export function HealthCard({ sensor }: { sensor: string }) {
  const load = useGet<Health>(`/v1/sensors/${sensor}/health`);
  return (
    <Card title="Health" subtitle="Over the last 30 days">
      <Loaded load={load}>{(health) => <HealthFacts health={health} />}</Loaded>
    </Card>
  );
}

export function UplinksCard({ sensor }: { sensor: string }) {
  const load = useGet<{ uplinks: Uplink[] }>(`/v1/sensors/${sensor}/uplinks`, { limit: 10 });
  const result = ({ outcome, readings }: Uplink) =>
    outcome === "stored" ? `Stored ${formatCount(readings.length, "reading")}` : sentenceCase(outcome);
  return (
    <Card title="Recent uplinks" actions={<Button onClick={load.reload}>Refresh</Button>}>
      <Loaded load={load}>
        {({ uplinks }) => (
          <Table
            label="Recent uplinks"
            rows={uplinks}
            empty={<Empty title="No uplinks">Nothing has come from a network server for this sensor.</Empty>}
            columns={[
              { title: "Time", cell: (one) => <span class="nowrap">{formatTime(one.time)}</span> },
              { title: "Result", cell: (one) => <Cell detail={one.note}>{result(one)}</Cell> },
              {
                title: "Payload",
                wideOnly: true,
                cell: (one) => (
                  <Cell detail={!!one.decoded && <code>{JSON.stringify(one.decoded)}</code>}>
                    <code>{one.hex}</code>
                  </Cell>
                ),
              },
              { title: "Port", end: true, wideOnly: true, cell: (one) => one.port },
              { title: "Counter", end: true, wideOnly: true, cell: (one) => formatNumber(one.counter) },
              { title: "Signal", end: true, wideOnly: true, cell: (one) => formatUnit(one.rssi_dbm, "dBm") },
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
