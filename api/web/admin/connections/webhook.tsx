// What to enter in a network server so that it sends its uplinks here.
import { useState } from "preact/hooks";
import { caller } from "../../account/caller";
import { api } from "../../lib/api";
import { Button } from "../../ui/button";
import { Notice } from "../../ui/states";
import { Copyable } from "../common/copyable";

const baseUrl = () => caller.value?.public_url ?? new URL(".", location.href).href.replace(/\/$/, "");

/** A guess from the address alone. */
export const isReachableFromInternet = (): boolean =>
  !/^([^.]*|(127|10|192\.168|172\.(1[6-9]|2\d|3[01]))(\.\d+)+|.*\.(local|lan|internal|home\.arpa))$/.test(
    new URL(baseUrl()).hostname,
  );

export function WebhookDetails({ tokenName }: { tokenName: string }) {
  const [token, setToken] = useState<string>();
  const make = async () => {
    const made = await api.post("/v1/tokens", { body: { name: tokenName, scope: "ingest" } });
    setToken(made.token);
  };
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
