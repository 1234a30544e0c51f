import { api } from "../lib/api";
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

export function AlertActions({ alert, small }: { alert: Alert; small?: boolean }) {
  if (alert.state === "resolved" || !may("editor")) return null;
  const path = { id: alert.id };
  const readNote = (values: Values) => values.text("note") ?? undefined;
  const finish = (message: string) => {
    liveEvents.set({ type: "alert" }); // reloads the lists even if the event stream is down
    toast.done(message);
  };
  const acknowledge = async (values: Values) => {
    await api.post("/v1/alerts/{id}/acknowledge", { path, body: { note: readNote(values) } });
    finish("Acknowledged.");
  };
  const snooze = async (values: Values) => {
    const body = { note: readNote(values), duration_s: Number(values.raw("duration_s")) };
    await api.post("/v1/alerts/{id}/snooze", { path, body });
    finish("Snoozed.");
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
          onSubmit={acknowledge}
        >
          <p>{alert.title}</p>
          <p class="muted">This ends its reminders. It resolves by itself once the trouble is over.</p>
          {note}
        </FormButton>
      )}
      <FormButton text="Snooze" title="Snooze this alert" submit="Snooze" small={small} onSubmit={snooze}>
        <p>{alert.title}</p>
        <Select label="Open it again after" name="duration_s" initial={day} options={snoozes} />
        {note}
      </FormButton>
    </div>
  );
}
