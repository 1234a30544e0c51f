import { api } from "../../lib/api";
import { formatCount, formatNumber } from "../../lib/format";
import { useGet, useInterval } from "../../lib/load";
import { formatSpan } from "../../lib/period";
import { href, useQuery } from "../../lib/router";
import { may } from "../../lib/session";
import { formatTime, seconds } from "../../lib/time";
import type { Import } from "../../lib/types";
import { Card } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { Table } from "../../ui/table";
import { DeleteButton } from "../common/buttons";
import { actionsColumn, Cell } from "../common/table_parts";
import { AdminLayout } from "../layout/admin_layout";
import { Importer } from "./importer";
import { RememberedLayouts } from "./remembered";

const pageSize = 50;

function spanOf({ sensors }: Import): string {
  if (sensors.length === 0) return "–";
  const from = Math.min(...sensors.map(({ first_at }) => seconds(first_at)));
  const record = { from, to: Math.max(...sensors.map(({ last_at }) => seconds(last_at))) + 1 };
  return formatSpan(record, record);
}

export function ImportPage() {
  const before = useQuery().get("before");
  // One more than is shown tells whether there are older ones.
  const load = useGet("/v1/imports", { query: { limit: pageSize + 1, before } });
  const layouts = useGet("/v1/file-layouts");
  const reload = () => {
    load.reload();
    layouts.reload();
  };
  useInterval(5, load.reload);
  const undo = (one: Import) =>
    may("admin") &&
    one.state === "done" && (
      <DeleteButton
        verb="Undo"
        what={`the import of ${one.file ?? "this file"}`}
        remove={() => api.delete("/v1/imports/{id}", { path: { id: one.id } })}
        dependents={() => api.get("/v1/imports/{id}/dependents", { path: { id: one.id } })}
        onDone={load.reload}
      >
        Its {formatCount(one.readings, "reading")} will be removed. Its sensors stay, with all that came from elsewhere.
      </DeleteButton>
    );
  const sensorsOf = ({ sensors }: Import) =>
    sensors.length === 1 ? sensors[0]?.id : formatCount(sensors.length, "sensor");
  return (
    <AdminLayout>
      <Card>
        <Importer onChange={reload} />
      </Card>
      <Card title="Earlier imports">
        <Loaded load={load}>
          {({ imports }) => (
            <>
              <Table
                label="Earlier imports"
                rows={imports.slice(-pageSize).reverse()}
                rowKey={(one) => one.id}
                empty={<Empty title="None yet" />}
                columns={[
                  {
                    title: "File",
                    cell: (one) => (
                      <Cell detail={sensorsOf(one)}>
                        <span class="anywhere">{one.file ?? "–"}</span>
                      </Cell>
                    ),
                  },
                  { title: "Covers", wideOnly: true, cell: spanOf },
                  {
                    title: "Imported",
                    cell: (one) => (one.state === "done" ? formatTime(one.imported_at) : `${one.progress_pct}% done`),
                  },
                  { title: "Readings", end: true, wideOnly: true, cell: (one) => formatNumber(one.readings) },
                  actionsColumn(undo),
                ]}
              />
              {(before || imports.length > pageSize) && (
                <div class="row">
                  {before && (
                    <a class="button" href={href("/admin/import")}>
                      Newest
                    </a>
                  )}
                  {imports.length > pageSize && (
                    <a class="button" href={href("/admin/import", { before: imports[1]?.id })}>
                      Older
                    </a>
                  )}
                </div>
              )}
            </>
          )}
        </Loaded>
      </Card>
      <RememberedLayouts load={layouts} />
    </AdminLayout>
  );
}
