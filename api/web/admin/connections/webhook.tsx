// What to enter in a network server, and what Dewline has refused from one.
import { useState } from "preact/hooks";
import { caller } from "../../account/caller";
import { api } from "../../lib/api";
import { useInterval, useGet, type Load } from "../../lib/load";
import { formatTime } from "../../lib/time";
import { Button } from "../../ui/button";
import { Card } from "../../ui/layout";
import { Empty, Loaded, Notice } from "../../ui/states";
import { Copyable, Collapsible, TextTable } from "../common/fields";
import type { Token } from "../access/tokens_page";

const baseUrl = () => caller.value?.public_url ?? new URL(".", location.href).href.replace(/\/$/, "");

/** A guess from the address alone. */
export const isReachableFromInternet = (): boolean =>
  !/^([^.]*|(127|10|192\.168|172\.(1[6-9]|2\d|3[01]))(\.\d+)+|.*\.(local|lan|internal|home\.arpa))$/.test(
    new URL(baseUrl()).hostname,
  );

export function WebhookDetails({ tokenName }: { tokenName: string }) {
  const [token, setToken] = useState<string>();
  const make = async () => setToken((await api.post<Token>("/v1/tokens", { name: tokenName, scope: "ingest" })).token);
  return (
    <>
      <Copyable label="URL" text={`${baseUrl()}/v1/uplinks`} />
      {!isReachableFromInternet() && (
        <Notice kind="warning">
          A network server on the internet cannot reach this address. It needs a public one, or a connection by MQTT.
        </Notice>
      )}
      {token ? (
        <div class="stack tight">
          <Copyable label="Value of the header “Authorization”" text={`Bearer ${token}`} />
          <p class="hint">It is shown only this once, and can do nothing but send readings.</p>
        </div>
      ) : (
        <div class="row">
          <Button onClick={make}>Make a token for the header</Button>
        </div>
      )}
    </>
  );
}

export interface Diagnostics {
  refused_bodies: { time: string; detail: string; body: string }[];
  aws_confirmations: { time: string; token: string }[];
}

export function useDiagnostics(): Load<Diagnostics> {
  const load = useGet<Diagnostics>("/v1/diagnostics");
  useInterval(3, load.reload);
  return load;
}

export function AwsConfirmation({ diagnostics }: { diagnostics?: Diagnostics }) {
  const newest = diagnostics?.aws_confirmations[0];
  if (!newest) return null;
  return (
    <div class="stack tight">
      <Copyable label={`AWS confirmation token of ${formatTime(newest.time)}`} text={newest.token} />
      <p class="hint">Anyone can send one, so use it only if it came when you made the rule.</p>
    </div>
  );
}

export function RefusedCard() {
  const load = useDiagnostics();
  return (
    <Card
      title="Refused messages"
      subtitle="The last 20 that Dewline could not read. Check one for secrets before you pass it on."
    >
      <Loaded load={load}>
        {({ refused_bodies }) => (
          <TextTable
            label="Refused messages"
            rows={refused_bodies}
            empty={<Empty title="None" />}
            columns={[
              { title: "Time", cell: (one) => <span class="nowrap">{formatTime(one.time)}</span> },
              {
                title: "Why",
                cell: (one) => (
                  <>
                    {one.detail}
                    <Collapsible title="The message">
                      <pre>{one.body}</pre>
                    </Collapsible>
                  </>
                ),
              },
            ]}
          />
        )}
      </Loaded>
      <AwsConfirmation diagnostics={load.data} />
    </Card>
  );
}
