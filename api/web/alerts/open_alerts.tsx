import { formatCount } from "../lib/format";
import { href } from "../lib/router";
import { Badge } from "../ui/layout";
import { Notice } from "../ui/states";
import { byUrgency, SeverityBadge, shortTitleOf, statusOf } from "./alert_parts";
import { useAlerts, type AlertFilter } from "./load";

/** The most urgent of the unresolved alerts, if there are any. `inline` leaves out their place, for that place's own page. */
export function OpenAlerts({ of, inline }: { of?: AlertFilter; inline?: boolean }) {
  const shownCount = inline ? 4 : 3;
  const { data, error } = useAlerts({ state: "unresolved", ...of });
  if (error) return <Notice kind="error">The alerts could not be loaded. {error}</Notice>;
  if (!data?.alerts.length) return null;
  const others = data.alerts.length - shownCount;
  return (
    <section class={inline ? "card open-alerts inline" : "card open-alerts"} aria-label="Unresolved alerts">
      <ul>
        {byUrgency(data.alerts)
          .slice(0, shownCount)
          .map((alert) => (
            <li key={alert.id}>
              <SeverityBadge alert={alert} />
              <a href={href(`/alerts/${alert.id}`)}>
                {shortTitleOf(alert)} {!inline && <span class="muted place">{alert.place}</span>}
              </a>
              {!inline && <span class="muted small wide-only">{statusOf(alert)}</span>}
            </li>
          ))}
        {others > 0 && (
          <li class="small">
            <a class="more" href={href("/alerts", { space: of?.space })}>
              {formatCount(others, "more alert")}
            </a>
          </li>
        )}
      </ul>
    </section>
  );
}

/** It is red only for what is critical, since a large estate always has some alert open. */
export function OpenAlertCount() {
  const count = useAlerts({ state: "open", limit: 100 }).data?.alerts.length;
  const critical = useAlerts({ state: "open", severity: "critical", limit: 1 }).data?.alerts.length;
  if (!count) return null;
  return (
    <Badge tone={critical ? "risk" : "unknown"}>
      {count > 99 ? "99+" : count}
      <span class="visually-hidden"> open</span>
    </Badge>
  );
}
