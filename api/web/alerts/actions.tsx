import { useState } from "preact/hooks";
import { api } from "../lib/api";
import { formatCount, formatNumber } from "../lib/format";
import { liveEvents } from "../lib/live";
import { may } from "../lib/session";
import { day, formatDuration, hour } from "../lib/time";
import type { Alert } from "../lib/types";
import { FormButton } from "../ui/dialog";
import { Input, Select } from "../ui/form";
import { toast } from "../ui/toast";
import { Values } from "../ui/values";

const snoozes = [hour, 4 * hour, day, 3 * day, 7 * day].map(
  (length) => [String(length), formatDuration(length)] as const,
);

const mostInOneRequest = 1000;

const NoteField = () => <Input label="Note (optional)" name="note" hint="What was found, or what is being done." />;
const readNote = (values: Values) => values.text("note") ?? undefined;

function finish(message: string): void {
  liveEvents.set({ type: "alert", isOwn: true }); // reloads the lists even if the event stream is down
  toast.done(message);
}

/** Keeps to those that there were when the dialog opened, so that a new one is not acknowledged unseen. */
function ChosenAlerts({ alerts }: { alerts: number[] }) {
  const [ids] = useState(alerts);
  return (
    <p class="muted">
      This ends the reminders of {formatCount(ids.length, "alert")}. An alert resolves by itself once its trouble is
      over.
      <input type="hidden" name="ids" value={ids.join(" ")} />
    </p>
  );
}

/** `alerts` are ids. */
export function AcknowledgeAll({ alerts, small }: { alerts: number[]; small?: boolean }) {
  if (!alerts.length || !may("editor")) return null;
  const isOne = alerts.length === 1;
  const acknowledge = async (values: Values) => {
    const ids = values.raw("ids").split(" ").map(Number);
    while (ids.length > 0) {
      const body = { alerts: ids.splice(0, mostInOneRequest), note: readNote(values) };
      await api.post("/v1/alerts/acknowledge", { body });
    }
    finish("Acknowledged.");
  };
  return (
    <FormButton
      text={isOne ? "Acknowledge" : `Acknowledge all ${formatNumber(alerts.length)}`}
      title={isOne ? "Acknowledge this alert" : "Acknowledge these alerts"}
      submit="Acknowledge"
      small={small}
      onSubmit={acknowledge}
    >
      <ChosenAlerts alerts={alerts} />
      <NoteField />
    </FormButton>
  );
}

export function AlertActions({ alert, small }: { alert: Alert; small?: boolean }) {
  if (alert.state === "resolved" || !may("editor")) return null;
  const path = { id: alert.id };
  const acknowledge = async (values: Values) => {
    await api.post("/v1/alerts/{id}/acknowledge", { path, body: { note: readNote(values) } });
    finish("Acknowledged.");
  };
  const snooze = async (values: Values) => {
    const body = { note: readNote(values), duration_s: Number(values.raw("duration_s")) };
    await api.post("/v1/alerts/{id}/snooze", { path, body });
    finish("Snoozed.");
  };
  return (
    <div class="row">
      {(alert.state === "open" || alert.snoozed_until) && (
        <FormButton
          text="Acknowledge"
          title="Acknowledge this alert"
          submit="Acknowledge"
          kind={small ? undefined : "primary"}
          small={small}
          onSubmit={acknowledge}
        >
          <p>{alert.title}</p>
          <p class="muted">This ends its reminders. It resolves by itself once the trouble is over.</p>
          <NoteField />
        </FormButton>
      )}
      <FormButton text="Snooze" title="Snooze this alert" submit="Snooze" small={small} onSubmit={snooze}>
        <p>{alert.title}</p>
        <Select label="Open it again after" name="duration_s" initial={day} options={snoozes} />
        <NoteField />
      </FormButton>
    </div>
  );
}
