import { useState } from "preact/hooks";
import { api } from "../../lib/api";
import { hour, minute } from "../../lib/time";
import { FormButton } from "../../ui/dialog";
import { Checkbox, Input, Select, TextArea } from "../../ui/form";
import { Values } from "../../ui/values";
import { addOrEditProps } from "../common/buttons";
import { Collapsible } from "../common/collapsible";
import { CertificateField, CheckboxGroup, inUnitsOf, readAddresses, readSeconds, UnitsField } from "../common/fields";
import { Site } from "../common/site";
import { destinationKinds, type DestinationKind } from "./kinds";

export interface Destination {
  id: number;
  name: string;
  kind: DestinationKind;
  enabled: boolean;
  to?: string[];
  host?: string | null;
  header_names?: string[];
  ca_certificate?: string | null;
  secret?: string;
  method?: string;
  content_type?: string;
  spaces?: string[] | null;
  min_severity?: string;
  escalate_after_s?: number | null;
  remind_every_s?: number | null;
  notify_resolved?: boolean;
  weekly_digest?: boolean;
  server_warnings?: boolean;
  units?: string;
  last_error: string | null;
  last_sent_at: string | null;
}

const keepHint = "Leave empty to keep it.";
const contentTypes = ["application/json", "application/x-www-form-urlencoded", "application/xml", "text/plain"];

function AddressFields({ kind, existing }: { kind: DestinationKind; existing?: Destination }) {
  if (kind === "email")
    return (
      <Input label="Addresses" name="to" initial={existing?.to?.join(", ")} hint="Put commas between them." required />
    );
  return (
    <>
      <Input
        label="Address"
        name="url"
        required={!existing}
        placeholder={existing?.host ?? "https://"}
        hint={existing ? keepHint : destinationKinds[kind].hint}
      />
      {kind === "http" && (
        <>
          <div class="fields">
            <Select
              label="Method"
              name="method"
              initial={existing?.method}
              options={["POST", "PUT", "GET"].map((one) => [one, one])}
            />
            <Select
              label="Content type"
              name="content_type"
              initial={existing?.content_type}
              options={contentTypes.map((one) => [one, one])}
            />
          </div>
          <TextArea label="Body" name="body" hint={existing && keepHint} />
        </>
      )}
    </>
  );
}

function RoutingFields({ site, existing }: { site: Site; existing?: Destination }) {
  const [isLimited, setLimited] = useState(!!existing?.spaces);
  return (
    <>
      <div class="fields">
        <Select
          label="Tell of"
          name="min_severity"
          initial={existing?.min_severity}
          options={[
            ["info", "All alerts"],
            ["warning", "Warnings and critical ones"],
            ["critical", "Only critical ones"],
          ]}
        />
        <UnitsField initial={existing?.units} />
      </div>
      <div class="fields">
        <Input
          label="Remind every (hours)"
          name="remind"
          type="number"
          min={0}
          initial={existing ? inUnitsOf(hour, existing.remind_every_s) : 24}
          hint="If empty, never."
        />
        <Input
          label="Only after (minutes)"
          name="escalate"
          type="number"
          min={0}
          initial={inUnitsOf(minute, existing?.escalate_after_s)}
          hint="For a second contact, if nobody has answered."
        />
      </div>
      <div>
        <Checkbox
          label="Tell when an alert is resolved"
          name="notify_resolved"
          initial={existing?.notify_resolved ?? true}
        />
        <Checkbox
          label="Tell of the server’s own trouble, such as a full disk"
          name="server_warnings"
          initial={existing?.server_warnings ?? true}
        />
        <Checkbox label="Send a weekly digest" name="weekly_digest" initial={existing?.weekly_digest} />
        <Checkbox label="Only for some spaces" name="limited" checked={isLimited} onChange={setLimited} />
      </div>
      {isLimited && (
        <CheckboxGroup label="Spaces" name="spaces" options={site.spaceChoices} initial={existing?.spaces} />
      )}
    </>
  );
}

function readHeaders(text: string): Record<string, string> {
  const lines = text.split("\n").filter((line) => line.trim());
  return Object.fromEntries(
    lines.map((line) => {
      const [, name, value = ""] = /^\s*([^:\s]+)\s*:(.*)/.exec(line) ?? [];
      if (!name) throw new Error("Write each header as Name: value.");
      return [name, value.trim()];
    }),
  );
}

function readSettings(values: Values, kind: DestinationKind) {
  const given = (name: string) => values.text(name) ?? undefined;
  const address =
    kind === "email"
      ? { to: readAddresses(values, "to") }
      : {
          url: given("url"),
          method: given("method"),
          content_type: given("content_type"),
          body: given("body"),
          headers: given("headers") && readHeaders(values.raw("headers")),
          ca_certificate: values.text("ca_certificate"),
        };
  const choices = kind !== "heartbeat" && {
    min_severity: given("min_severity"),
    units: given("units"),
    remind_every_s: readSeconds(values, "remind", hour),
    escalate_after_s: readSeconds(values, "escalate", minute),
    notify_resolved: values.checked("notify_resolved"),
    weekly_digest: values.checked("weekly_digest"),
    server_warnings: values.checked("server_warnings"),
    spaces: values.checked("limited") ? values.all("spaces") : null,
  };
  if (choices && choices.spaces?.length === 0) throw new Error("Tick at least one space.");
  return {
    name: given("name") ?? destinationKinds[kind].title,
    enabled: values.checked("enabled"),
    ...address,
    ...choices,
  };
}

export function DestinationButton({
  site,
  existing,
  onSaved,
}: {
  site: Site;
  existing?: Destination;
  onSaved: (saved: Destination) => void;
}) {
  const [kind, setKind] = useState(existing?.kind ?? "email");
  const save = async (values: Values) => {
    const settings = readSettings(values, kind);
    onSaved(
      await (existing
        ? api.patch<Destination>(`/v1/destinations/${existing.id}`, settings)
        : api.post<Destination>("/v1/destinations", { kind, ...settings })),
    );
  };
  return (
    <FormButton
      {...addOrEditProps(existing, "Add a destination")}
      title={existing ? `Edit ${existing.name}` : "Add a destination"}
      onSubmit={save}
    >
      <div class="fields">
        {!existing && (
          <Select
            label="Kind"
            value={kind}
            onChange={(value) => setKind(value as DestinationKind)}
            options={Object.entries(destinationKinds).map(([one, { title }]) => [one, title])}
          />
        )}
        <Input label="Name" name="name" initial={existing?.name} placeholder={destinationKinds[kind].title} />
      </div>
      <AddressFields key={kind} kind={kind} existing={existing} />
      <Collapsible>
        <Checkbox label="Switched on" name="enabled" initial={existing?.enabled ?? true} />
        {kind !== "heartbeat" && <RoutingFields site={site} existing={existing} />}
        {kind !== "email" && (
          <TextArea
            label="Headers"
            name="headers"
            rows={2}
            placeholder="Authorization: Bearer …"
            hint={!!existing?.header_names?.length && `Leave empty to keep ${existing.header_names.join(", ")}.`}
          />
        )}
        {kind !== "email" && <CertificateField initial={existing?.ca_certificate} />}
      </Collapsible>
    </FormButton>
  );
}
