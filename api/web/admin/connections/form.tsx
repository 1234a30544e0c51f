import { useState } from "preact/hooks";
import { api } from "../../lib/api";
import { FormButton } from "../../ui/dialog";
import { Checkbox, Input, Select } from "../../ui/form";
import { Values } from "../../ui/values";
import { addOrEditProps } from "../common/buttons";
import { Collapsible } from "../common/collapsible";
import { CertificateField } from "../common/fields";

export const kindTitles = {
  things_stack: "The Things Stack",
  chirpstack: "ChirpStack",
  publish: "Publish to a broker",
};
export type ConnectionKind = keyof typeof kindTitles;

export interface Connection {
  id: number;
  kind: ConnectionKind;
  name: string;
  enabled: boolean;
  host: string;
  port: number;
  tls: boolean;
  ca_certificate: string | null;
  username?: string | null;
  application?: string | null;
  mqtt?: boolean;
  backfill?: boolean;
  api_url?: string;
  topic?: string;
  topic_prefix?: string;
  home_assistant?: boolean;
  status: {
    connected: boolean;
    last_error: string | null;
    last_message_at: string | null;
    backfill?: {
      pending: boolean;
      last_error: string | null;
      complete_until: string | null;
      recovered_uplinks: number;
    };
  };
}

function KindFields({ kind, connection }: { kind: ConnectionKind; connection?: Connection }) {
  const secret = {
    type: "password",
    autocomplete: "new-password",
    hint: connection && "Leave empty to keep it.",
  } as const;
  const isThingsStack = kind === "things_stack";
  return (
    <>
      <Input
        label="Host"
        name="host"
        initial={connection?.host}
        placeholder={isThingsStack ? "eu1.cloud.thethings.network" : "mqtt.example.org"}
        required
      />
      {isThingsStack ? (
        <div class="fields">
          <Input label="Application ID" name="application" initial={connection?.application} required />
          <Input label="API key" name="api_key" {...secret} required={!connection} />
        </div>
      ) : (
        <div class="fields">
          <Input label="User name" name="username" initial={connection?.username} />
          <Input label="Password" name="password" {...secret} />
        </div>
      )}
      {kind === "publish" && (
        <Checkbox
          label="Announce the sensors to Home Assistant"
          name="home_assistant"
          initial={connection?.home_assistant}
        />
      )}
      <Collapsible>
        <div class="fields">
          <Input label="Name" name="name" initial={connection?.name} />
          <Input label="Port" name="port" type="number" initial={connection?.port} placeholder="8883, or 1883" />
        </div>
        <div>
          <Checkbox label="Switched on" name="enabled" initial={connection?.enabled ?? true} />
          <Checkbox label="Encrypt with TLS" name="tls" initial={connection?.tls ?? true} />
          {isThingsStack && <Checkbox label="Take uplinks by MQTT" name="mqtt" initial={connection?.mqtt ?? true} />}
          {isThingsStack && (
            <Checkbox label="Backfill: fetch what was missed" name="backfill" initial={connection?.backfill ?? true} />
          )}
        </div>
        {isThingsStack && (
          <Input
            label="Address for backfill"
            name="api_url"
            initial={connection?.api_url}
            hint="By default the host’s."
          />
        )}
        {kind === "chirpstack" && (
          <Input
            label="Application ID"
            name="application"
            initial={connection?.application}
            hint="By default all applications."
          />
        )}
        {kind === "chirpstack" && (
          <Input
            label="Topic"
            name="topic"
            initial={connection?.topic}
            hint="Only if it is not ChirpStack’s usual one."
          />
        )}
        {kind === "publish" && (
          <Input label="Topic prefix" name="topic_prefix" initial={connection?.topic_prefix} placeholder="dewline" />
        )}
        <CertificateField initial={connection?.ca_certificate} />
      </Collapsible>
    </>
  );
}

/** Only the changed settings. Sending a default back, such as the name, would fix it to the present host. */
function readChanges(values: Values, kind: ConnectionKind, connection?: Connection) {
  const texts = [
    "host",
    "application",
    "api_key",
    "username",
    "password",
    "name",
    "api_url",
    "topic",
    "topic_prefix",
    "ca_certificate",
  ];
  const flags = [
    "enabled",
    "tls",
    ...{ things_stack: ["mqtt", "backfill"], chirpstack: [], publish: ["home_assistant"] }[kind],
  ];
  const given = [
    ...texts
      .filter((name) => values.checked(name))
      .map((name) => [name, name === "password" ? values.raw(name) || null : values.text(name)] as const),
    ...flags.map((name) => [name, values.checked(name)] as const),
    ["port", values.number("port")] as const,
  ];
  return Object.fromEntries(
    given.filter(([name, value]) => value !== (connection?.[name as keyof Connection] ?? null)),
  );
}

export function ConnectionButton({
  connection,
  only,
  onChange,
}: {
  connection?: Connection;
  only?: ConnectionKind;
  onChange: () => void;
}) {
  const [chosen, setChosen] = useState<ConnectionKind>("things_stack");
  const kind = connection?.kind ?? only ?? chosen;
  const save = async (values: Values) => {
    const changes = readChanges(values, kind, connection);
    await (connection
      ? api.patch(`/v1/connections/${connection.id}`, changes)
      : api.post("/v1/connections", { kind, ...changes }));
    onChange();
  };
  return (
    <FormButton
      {...addOrEditProps(connection, "Add a connection")}
      title={connection ? `Edit ${connection.name}` : "Add a connection"}
      onSubmit={save}
    >
      {!connection && !only && (
        <Select
          label="Kind"
          value={kind}
          onChange={(value) => setChosen(value as ConnectionKind)}
          options={Object.entries(kindTitles)}
        />
      )}
      <KindFields key={kind} kind={kind} connection={connection} />
    </FormButton>
  );
}
