import { api, type Query } from "../lib/api";
import { sentenceCase } from "../lib/format";
import { liveEvents, useRefresh } from "../lib/live";
import { useInterval, useGet, type Load } from "../lib/load";
import { units } from "../lib/preferences";
import { may } from "../lib/session";
import { day, formatAgo, formatDuration, formatTime, hour, minute, seconds } from "../lib/time";
import type { Alert } from "../lib/types";
import { FormButton } from "../ui/dialog";
import { Input, Select, type Values } from "../ui/form";
import { Badge } from "../ui/layout";
import { toast } from "../ui/toast";
import "./alerts.css";

export interface AlertList {
  alerts: Alert[];
  next: string | null;
}

/** Loads again whenever any alert changes. */
export function useAlerts<T = AlertList>(path: string, query?: Query): Load<T> {
  const load = useGet<T>(`/v1/alerts${path}`, { ...query, units: units.value });
  useRefresh(({ type }) => type === "alert", 0.5, load.reload);
  useInterval(minute, load.reload);
  return load;
}

const severities = ["critical", "warning", "info"];

/** Those that nobody is seeing to come first. */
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

const snoozes = [hour, 4 * hour, day, 3 * day, 7 * day].map(
  (length) => [String(length), formatDuration(length)] as const,
);

export function AlertActions({ alert, small }: { alert: Alert; small?: boolean }) {
  if (alert.state === "resolved" || !may("editor")) return null;
  const submit = async (action: string, done: string, values: Values) => {
    const body = { note: values.text("note") ?? undefined, duration_s: values.number("duration_s") ?? undefined };
    await api.post(`/v1/alerts/${alert.id}/${action}`, body);
    liveEvents.set({ type: "alert" }); // the stream may be down
    toast.done(done);
  };
  const note = <Input label="Note (optional)" name="note" hint="What was found, or what is being done." />;
  return (
    <div class="row">
      {(alert.state === "open" || alert.snoozed_until) && (
        <FormButton
          text="Acknowledge"
          title="Acknowledge this alert"
          submit="Acknowledge"
          kind={small ? undefined : "primary"}
          small={small}
          onSubmit={(values) => submit("acknowledge", "Acknowledged.", values)}
        >
          <p>{alert.title}</p>
          <p class="muted">This ends its reminders. It resolves by itself once the trouble is over.</p>
          {note}
        </FormButton>
      )}
      <FormButton
        text="Snooze"
        title="Snooze this alert"
        submit="Snooze"
        small={small}
        onSubmit={(values) => submit("snooze", "Snoozed.", values)}
      >
        <p>{alert.title}</p>
        <Select label="Open it again after" name="duration_s" initial={day} options={snoozes} />
        {note}
      </FormButton>
    </div>
  );
}
