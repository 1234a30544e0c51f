import { sentenceCase } from "../lib/format";
import { formatAgo, formatDuration, formatTime, seconds } from "../lib/time";
import type { Alert, Severity } from "../lib/types";
import { Badge } from "../ui/layout";
import "./alerts.css";

const severities: Severity[] = ["critical", "warning", "info"];

/** Open alerts come before acknowledged ones, and then the most severe first. */
export function byUrgency(alerts: Alert[]): Alert[] {
  const rank = ({ state, severity }: Alert) =>
    (state === "open" ? 0 : severities.length) + severities.indexOf(severity);
  return [...alerts].sort((a, b) => rank(a) - rank(b));
}

export function SeverityBadge({ alert }: { alert: Alert }) {
  const tone = ({ critical: "risk", warning: "ok", info: "info" } as const)[alert.severity];
  return <Badge tone={alert.state === "resolved" ? "unknown" : tone}>{sentenceCase(alert.severity)}</Badge>;
}

/** The title without the place: "Condensation risk". */
export const shortTitleOf = ({ title, place }: Alert): string => title.replace(`: ${place}`, "");

export function statusOf(alert: Alert): string {
  if (alert.resolved_at) {
    const lasted = Math.max(0, seconds(alert.resolved_at) - seconds(alert.since));
    return `Resolved ${formatTime(alert.resolved_at)}, after ${formatDuration(lasted)}`;
  }
  if (alert.snoozed_until) return `Snoozed until ${formatTime(alert.snoozed_until)}`;
  return `${alert.state === "acknowledged" ? "Acknowledged · opened" : "Opened"} ${formatAgo(alert.opened_at)}`;
}
