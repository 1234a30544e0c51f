import { useState } from "preact/hooks";
import { api } from "../../lib/api";
import { useGet } from "../../lib/load";
import { formatAgo } from "../../lib/time";
import type { Destination } from "../../lib/types";
import { Button } from "../../ui/button";
import { Badge, Card } from "../../ui/layout";
import { Loaded, Notice } from "../../ui/states";
import { DeleteButton } from "../common/buttons";
import { Copyable } from "../common/copyable";
import { Site, useSite } from "../common/site";
import { actionsColumn, Cell, TextTable } from "../common/table_parts";
import { AdminLayout } from "../layout/admin_layout";
import { DestinationButton } from "./form";
import { destinationKinds } from "./kinds";
import { MailServerCard, NeedsMailServer } from "./mail_server";
import { UndeliveredCard } from "./undelivered";

function State({ destination: { enabled, last_error, last_sent_at } }: { destination: Destination }) {
  if (!enabled) return <Badge tone="unknown">Off</Badge>;
  if (last_error)
    return (
      <Cell error={last_error}>
        <Badge tone="risk">Failing</Badge>
      </Cell>
    );
  return <span class="muted">{last_sent_at ? `Last sent ${formatAgo(last_sent_at)}` : "Nothing sent yet"}</span>;
}

/** The list, and the button that adds to it. */
export function Destinations({ site, asksForMailServer }: { site: Site; asksForMailServer?: boolean }) {
  const load = useGet("/v1/destinations");
  const [secret, setSecret] = useState<string>();
  const [tested, setTested] = useState<{ name: string; error: string | null }>();
  const onSaved = (saved: Destination) => {
    setSecret(saved.secret);
    setTested(undefined);
    load.reload();
  };
  const test = async ({ id, name }: Destination) => {
    setTested(undefined);
    const { error } = await api.post("/v1/destinations/{id}/test", { path: { id } });
    setTested({ name, error });
  };
  const recipientsOf = (one: Destination) =>
    [
      destinationKinds[one.kind].title,
      one.to?.join(", ") || one.host,
      one.spaces && `only ${one.spaces.map(site.spaceName).join(", ")}`,
    ]
      .filter(Boolean)
      .join(" · ");
  const buttons = (one: Destination) => (
    <>
      <Button small onClick={() => test(one)}>
        Send a test
      </Button>
      <DestinationButton site={site} existing={one} onSaved={onSaved} />
      <DeleteButton
        what={one.name}
        remove={() => api.delete("/v1/destinations/{id}", { path: { id: one.id } })}
        onDone={load.reload}
      >
        It will be told of no more alerts.
      </DeleteButton>
    </>
  );
  return (
    <Loaded load={load}>
      {({ destinations }) => (
        <>
          <TextTable
            label="Destinations"
            rows={destinations}
            rowKey={(one) => one.id}
            empty={<p class="muted">Nobody is told of alerts yet. They show only in this dashboard.</p>}
            columns={[
              {
                title: "Destination",
                cell: (one) => <Cell detail={<span class="anywhere">{recipientsOf(one)}</span>}>{one.name}</Cell>,
              },
              { title: "State", cell: (one) => <State destination={one} /> },
              actionsColumn(buttons),
            ]}
          />
          {asksForMailServer && destinations.some(({ kind }) => destinationKinds[kind].isMail) && <NeedsMailServer />}
          <div role="status" class="announced">
            {tested && (
              <Notice kind={tested.error ? "error" : "good"}>
                {tested.error
                  ? `The test did not reach ${tested.name}. ${tested.error}`
                  : `The test was delivered to ${tested.name}.`}
              </Notice>
            )}
          </div>
          {secret && <Copyable label="The webhook’s signing secret, shown only this once" text={secret} />}
          <div class="row">
            <DestinationButton site={site} onSaved={onSaved} />
          </div>
        </>
      )}
    </Loaded>
  );
}

export function DestinationsPage() {
  const site = useSite();
  return (
    <AdminLayout>
      <Card>
        <Loaded load={site}>{(loaded) => <Destinations site={loaded} />}</Loaded>
      </Card>
      <MailServerCard />
      <UndeliveredCard />
    </AdminLayout>
  );
}
