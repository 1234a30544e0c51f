import { AcknowledgeAll } from "../alerts/actions";
import { SeverityBadge, summaryOf } from "../alerts/alert_parts";
import { alertKinds } from "../alerts/kinds";
import { formatCount, formatDegrees, formatPercent, isKnown, withNonBreakingUnits } from "../lib/format";
import { hasClimate, isStale } from "../lib/reading";
import { href } from "../lib/router";
import { formatAgo, formatClock, formatDay, formatTime } from "../lib/time";
import type { Reading, TodayItem } from "../lib/types";
import { readField } from "../lib/units";
import { Age } from "../overview/space_tiles";
import { Badge } from "../ui/layout";
import { useShowMore } from "../ui/show_more";
import { WeekAheadChart, WeekChart } from "./week_chart";

const trends: Record<TodayItem["trend"], string> = {
  new: "New",
  worsening: "Getting worse",
  recurring: "Back again",
  ongoing: "Going on",
  standing: "For months",
};

/** An alert about a device leads to the device, if the reader may see it. */
function pageOf({ kind, space, sensor }: TodayItem): string | null {
  if (sensor && !(space && alertKinds[kind].isAboutClimate)) return `/sensors/${sensor}`;
  return space && `/spaces/${space}`;
}

function Values({ latest }: { latest: Reading }) {
  const coldSpot = readField(latest, "surface_temperature_c");
  return (
    <div>
      <p class={isStale(latest) ? "value stale" : "value"}>
        {formatDegrees(readField(latest, "temperature_c"))} &ensp;{formatPercent(latest.rh_pct)} <small>RH</small>
      </p>
      <p class="small muted">
        Dew point {formatDegrees(readField(latest, "dew_point_c"))}
        {isKnown(coldSpot) && ` · cold surface ${formatDegrees(coldSpot)}`} · <Age reading={latest} />
      </p>
    </div>
  );
}

function Others({ others }: Pick<TodayItem, "others">) {
  const [shown, more] = useShowMore(others, 20);
  return (
    <details class="small">
      <summary>{formatCount(others.length, "more alert")}</summary>
      <ul>
        {shown.map(({ alert, title, place }) => (
          <li key={alert}>
            <a href={href(`/alerts/${alert}`)}>{title}</a> <span class="muted">{place}</span>
          </li>
        ))}
      </ul>
      {more}
    </details>
  );
}

export function Item({ item }: { item: TodayItem }) {
  const isOpen = item.open_alerts.length > 0;
  const page = pageOf(item);
  const Chart = item.expected_at ? WeekAheadChart : WeekChart;
  return (
    <li class={`card today-item ${item.severity}`}>
      <div class="stack">
        <div>
          <h3>
            <a href={href(`/alerts/${item.alerts[0]}`)}>{item.title}</a>
          </h3>
          <p class="today-place">
            {page ? (
              <a href={href(page, item.expected_at ? { view: "forecast" } : { range: "7d" })}>{item.place}</a>
            ) : (
              item.place
            )}
          </p>
        </div>
        <div class="row small">
          <SeverityBadge alert={{ severity: item.severity, state: isOpen ? "open" : "acknowledged" }} />
          <Badge tone="unknown">{item.expected_at ? "Forecast" : trends[item.trend]}</Badge>
          {!isOpen && <Badge tone="info">Acknowledged</Badge>}
          <span class="muted">
            {item.expected_at
              ? `From about ${formatDay(item.expected_at)}, ${formatClock(item.expected_at)}`
              : `Since ${formatTime(item.since)}, ${formatAgo(item.since)}`}
          </span>
        </div>
        <p>{summaryOf(item)}</p>
        <p>
          <strong>What to do.</strong> {withNonBreakingUnits(item.advice)}
        </p>
        {item.instructions && (
          <p class="today-instructions">
            <strong>Instructions here.</strong> {item.instructions}
          </p>
        )}
        {item.others.length > 0 && <Others others={item.others} />}
      </div>
      <div class="stack today-now">
        {item.latest && hasClimate(item.latest) && <Values latest={item.latest} />}
        {item.chart && <Chart chart={item.chart} since={item.expected_at ?? item.since} newest={item.latest?.time} />}
        {isOpen && (
          <div class="row no-print">
            <AcknowledgeAll alerts={item.open_alerts} small />
          </div>
        )}
      </div>
    </li>
  );
}
