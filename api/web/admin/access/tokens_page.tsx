import { useState } from "preact/hooks";
import { api } from "../../lib/api";
import { useGet } from "../../lib/load";
import { formatDate } from "../../lib/time";
import type { Token } from "../../lib/types";
import { FormButton } from "../../ui/dialog";
import { Input, Select } from "../../ui/form";
import { Card } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { Table } from "../../ui/table";
import { Values } from "../../ui/values";
import { DeleteButton } from "../common/buttons";
import { Copyable } from "../common/copyable";
import { actionsColumn } from "../common/table_parts";
import { AdminLayout } from "../layout/admin_layout";

const scopeTitles: Record<Token["scope"], string> = {
  ingest: "Only send readings",
  read: "Only read",
  admin: "Do everything",
};

export function TokensPage() {
  const load = useGet("/v1/tokens");
  const [made, setMade] = useState<Token>();
  const create = async (values: Values) => {
    const body = { name: values.required("name"), scope: values.choice("scope", scopeTitles) };
    setMade(await api.post("/v1/tokens", { body }));
    load.reload();
  };
  const actions = (
    <FormButton text="Add a token" title="Add a token" submit="Add" kind="primary" onSubmit={create}>
      <Input label="Name" name="name" hint="Who or what it is for." required />
      <Select label="It may" name="scope" options={Object.entries(scopeTitles)} />
    </FormButton>
  );
  return (
    <AdminLayout actions={actions}>
      {made?.token && (
        <Card title="Copy it now" subtitle="It is shown only this once.">
          <Copyable label={`Token for ${made.name}`} text={made.token} />
        </Card>
      )}
      <Card>
        <Loaded load={load}>
          {({ tokens }) => (
            <Table
              label="Tokens"
              rows={tokens}
              rowKey={(one) => one.id}
              empty={
                <Empty title="No tokens">A network server needs one to send uplinks, and Grafana one to read.</Empty>
              }
              columns={[
                { title: "Name", cell: (one) => one.name },
                { title: "It may", cell: (one) => scopeTitles[one.scope] },
                { title: "Made", wideOnly: true, cell: (one) => formatDate(one.created_at) },
                actionsColumn((one: Token) => (
                  <DeleteButton
                    verb="Revoke"
                    what={one.name}
                    remove={() => api.delete("/v1/tokens/{id}", { path: { id: String(one.id) } })}
                    onDone={load.reload}
                  >
                    Whatever uses it is refused from now on.
                    {one.scope === "ingest" && " Uplinks that are sent with it will be lost."}
                  </DeleteButton>
                )),
              ]}
            />
          )}
        </Loaded>
      </Card>
    </AdminLayout>
  );
}
