import { spanQuery, zoomTo } from "../charts/period";
import { lineThrough } from "../charts/series";
import { TimeChart } from "../charts/time_chart";
import { formatCount, formatPercent, formatUnit, withNonBreakingUnits, type Figure } from "../lib/format";
import { useGet } from "../lib/load";
import { hazardNames, hazards, type Compliance, type Excursion, type Risk } from "../lib/risk";
import { formatDuration, formatTime, hour, seconds } from "../lib/time";
import type { Hazard } from "../lib/types";
import { Button } from "../ui/button";
import { Badge, Card, Facts } from "../ui/layout";
import { causesOf, LevelBadge } from "../ui/level";
import { useShowMore } from "../ui/show_more";
import { Empty, Loaded, Notice } from "../ui/states";
import { Table } from "../ui/table";
import { hazardDescriptions } from "./hazards";
import type { ViewProps } from "./view";

function RiskCard({ hazard, risk }: { hazard: Hazard; risk: Risk }) {
  return (
    <Card title={hazardNames[hazard]} actions={<LevelBadge level={risk[hazard].level} />}>
      <p class="risk-summary">{withNonBreakingUnits(risk[hazard].summary)}</p>
      <Facts facts={hazardDescriptions[hazard].facts(risk)} />
      <details class="small explanation">
        <summary>How this is judged</summary>
        <p>{hazardDescriptions[hazard].explanation}</p>
      </details>
    </Card>
  );
}

type RiskPoint = { time: string } & Record<"vtt_index" | "risk_factor" | "preservation_index_years", Figure>;

function RiskOverTime({ subject, period }: ViewProps) {
  const load = useGet<{ step_s: number; points: RiskPoint[] }>(`/v1${subject}/risk/series`, spanQuery(period));
  const shared = { span: { from: period.from, to: period.to }, short: true, onZoom: zoomTo };
  return (
    <Card title="Over time">
      <Loaded load={load}>
        {({ points, step_s }) => {
          const trace = (label: string, color: string, field: Exclude<keyof RiskPoint, "time">) => [
            { label, color, line: lineThrough(points, step_s, (point) => point[field]) },
          ];
          return (
            <>
              <TimeChart
                {...shared}
                title="Mold index"
                unit=""
                decimals={2}
                minRange={1.5}
                bounds={[-0.05, 6.2]}
                threshold={{ value: 1, label: "Growth begins" }}
                traces={trace("VTT index", "series-6", "vtt_index")}
              />
              <TimeChart
                {...shared}
                title="Mold risk factor"
                unit=""
                decimals={2}
                minRange={1.5}
                bounds={[-0.05, Infinity]}
                threshold={{ value: 1, label: "Spores germinate" }}
                traces={trace("Sum so far", "dew-point", "risk_factor")}
              />
              <TimeChart
                {...shared}
                title="Preservation index"
                unit="years"
                decimals={0}
                minRange={20}
                bounds={[0, Infinity]}
                traces={trace("", "cold-spot", "preservation_index_years")}
              />
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}

function excursionTitle({ rule, side }: Excursion): string {
  if (rule === "temperature") return side === "above" ? "Too warm" : "Too cold";
  if (rule === "rh") return side === "above" ? "Too damp" : "Too dry";
  return rule === "rh_swing" ? "RH swing" : "Temperature swing";
}

function showExcursion({ start, end, hours }: Excursion): void {
  const margin = Math.max(hours / 4, 12) * hour;
  zoomTo({ from: seconds(start) - margin, to: seconds(end) + margin }, { view: null });
  scrollTo(0, 0);
}

function GuidelineCard({ name, compliance }: { name: string; compliance: Compliance }) {
  const { title, guideline, level, sets_level, summary, excursions, excursion_count } = compliance;
  const [longest, more] = useShowMore(
    [...excursions].sort((a, b) => b.hours - a.hours),
    5,
  );
  return (
    <Card
      title={name === guideline ? title : `${name}: ${title}`}
      actions={sets_level ? <LevelBadge level={level} /> : <Badge tone="unknown">For comparison</Badge>}
    >
      <p>{summary}</p>
      <dl class="readout">
        <div>
          <dt>Within the band</dt>
          <dd class="value">{formatPercent(compliance.in_band_pct, 1)}</dd>
        </div>
        {compliance.all_rules_pct !== compliance.in_band_pct && (
          <div>
            <dt>Meeting every rule</dt>
            <dd class="value">{formatPercent(compliance.all_rules_pct, 1)}</dd>
          </div>
        )}
      </dl>
      {excursions.length > 0 && (
        <>
          <h3>The longest of {formatCount(excursion_count, "excursion")}</h3>
          <Table
            label={`Excursions from ${title}`}
            rows={longest}
            columns={[
              { title: "Trouble", cell: excursionTitle },
              { title: "Began", cell: ({ start }) => formatTime(start) },
              { title: "Lasted", cell: ({ hours }) => formatDuration(hours * hour), end: true },
              { title: "Peak", cell: ({ peak, unit }) => formatUnit(peak, unit, 1), end: true },
              { title: "Limit", cell: ({ limit, unit }) => formatUnit(limit, unit, 1), end: true, wideOnly: true },
              {
                title: "",
                cell: (row) => (
                  <Button small kind="quiet" onClick={() => showExcursion(row)}>
                    Chart
                  </Button>
                ),
                end: true,
                wideOnly: true,
              },
            ]}
          />
          {more}
        </>
      )}
    </Card>
  );
}

function CoverageNote({ risk }: { risk: Risk }) {
  const { highest_type: type, provisional } = risk.ashrae;
  return (
    <p class="muted">
      Readings cover {formatPercent(risk.coverage_pct, 1)} of the time since the period's first one.
      {type &&
        ` The climate meets ${type === "none" ? "no ASHRAE type" : `ASHRAE type ${type}`}${provisional ? ", going by less than a year" : ""}.`}
    </p>
  );
}

export function RiskView(view: ViewProps) {
  return (
    <Loaded load={view.risk}>
      {(risk) =>
        risk.covered_hours === 0 && risk.light.level === "unknown" ? (
          <div class="card">
            <Empty title="Nothing to judge in this period">Choose another period, or zoom out.</Empty>
          </div>
        ) : (
          <>
            <CoverageNote risk={risk} />
            {risk.overall?.level === "risk" &&
              hazards.some((hazard) => risk.overall?.levels[hazard] === "risk" && risk[hazard].level !== "risk") && (
                <Notice kind="warning">
                  Another sensor here, or a space within, fares worse. Together they are at risk from:{" "}
                  {causesOf(risk.overall).toLowerCase()}.
                </Notice>
              )}
            <div class="columns risk-cards">
              {hazards.map((hazard) => (
                <RiskCard key={hazard} hazard={hazard} risk={risk} />
              ))}
            </div>
            <RiskOverTime {...view} />
            {Object.entries(risk.guidelines).map(([name, compliance]) => (
              <GuidelineCard key={name} name={name} compliance={compliance} />
            ))}
          </>
        )
      }
    </Loaded>
  );
}
