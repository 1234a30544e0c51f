import { useState } from "preact/hooks";
import { api } from "../../lib/api";
import { formatCount } from "../../lib/format";
import { useInterval, useGet } from "../../lib/load";
import { formatAgo, formatTime, fromInput } from "../../lib/time";
import { FormButton } from "../../ui/dialog";
import { Checkbox, Input, Select, type Values } from "../../ui/form";
import { Badge, Card } from "../../ui/layout";
import { Loaded } from "../../ui/states";
import {
  actionsColumn,
  Cell,
  CertificateField,
  DeleteButton,
  Collapsible,
  addOrEditProps,
  TextTable,
} from "../common/fields";
import { AdminLayout } from "../layout/admin_layout";
import { RefusedCard, WebhookDetails } from "./webhook";

const kindTitles = { things_stack: "The Things Stack", chirpstack: "ChirpStack", publish: "Publish to a broker" };
export type ConnectionKind = keyof typeof kindTitles;

interface Connection {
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

/** Only what has changed, so that a default goes on following the host. */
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

function ConnectionButton({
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

function Status({ connection: { enabled, mqtt, status } }: { connection: Connection }) {
  if (!enabled) return <Badge tone="unknown">Off</Badge>;
  const { connected, last_error, last_message_at, backfill } = status;
  const trying = last_error ? <Badge tone="risk">Not connected</Badge> : <Badge tone="info">Connecting</Badge>;
  const progress = backfill?.pending
    ? "is running"
    : `is complete until ${formatTime(backfill?.complete_until)}, and recovered ${formatCount(backfill?.recovered_uplinks ?? 0, "uplink")}`;
  return (
    <>
      {mqtt !== false && (
        <Cell detail={last_message_at && `Last message ${formatAgo(last_message_at)}`} error={last_error}>
          {connected ? <Badge tone="good">Connected</Badge> : trying}
        </Cell>
      )}
      {backfill?.last_error && <div class="fault anywhere">Backfill: {backfill.last_error}</div>}
      {backfill && (backfill.pending || backfill.complete_until) && <div class="detail">Backfill {progress}</div>}
    </>
  );
}

/** The list, and the button that adds to it. */
export function Connections({ only }: { only?: ConnectionKind }) {
  const load = useGet<{ connections: Connection[] }>("/v1/connections");
  useInterval(2, load.reload);
  const buttons = (one: Connection) => (
    <>
      {one.enabled && one.backfill && (
        <FormButton
          text="Backfill"
          title="Fetch missed uplinks now"
          submit="Fetch"
          kind="quiet"
          small
          onSubmit={(values) =>
            api.post(`/v1/connections/${one.id}/backfill`, { from: fromInput(values.raw("from")) }).then(load.reload)
          }
        >
          <Input label="Go back to" name="from" type="date" hint="If empty, to where the last run ended." />
        </FormButton>
      )}
      <ConnectionButton connection={one} onChange={load.reload} />
      <DeleteButton what={one.name} path={`/v1/connections/${one.id}`} onDone={load.reload}>
        Its sensors and readings stay.
      </DeleteButton>
    </>
  );
  return (
    <Loaded load={load}>
      {({ connections }) => (
        <>
          {connections.length > 0 && (
            <TextTable
              label="Connections"
              rows={connections}
              rowKey={(one) => one.id}
              columns={[
                {
                  title: "Connection",
                  cell: (one) => (
                    <Cell detail={kindTitles[one.kind]}>
                      <span class="anywhere">{one.name}</span>
                    </Cell>
                  ),
                },
                { title: "State", cell: (one) => <Status connection={one} /> },
                actionsColumn(buttons),
              ]}
            />
          )}
          <div class="row">
            <ConnectionButton only={only} onChange={load.reload} />
          </div>
        </>
      )}
    </Loaded>
  );
}

export function ConnectionsPage() {
  return (
    <AdminLayout>
      <Card
        title="MQTT and backfill"
        subtitle="Dewline fetches uplinks itself, so it needs no public address. It can also publish its readings."
      >
        <Connections />
      </Card>
      <Card
        title="Webhook"
        subtitle={
          <>
            Any network server can send uplinks here. <a href="#/admin/guide">Get started</a> has the steps for each.
          </>
        }
      >
        <WebhookDetails tokenName="Network server" />
      </Card>
      <RefusedCard />
    </AdminLayout>
  );
}
