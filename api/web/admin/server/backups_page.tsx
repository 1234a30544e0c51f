import { api, apiUrl } from "../../lib/api";
import { formatCount, formatUnit } from "../../lib/format";
import { useGet } from "../../lib/load";
import type { Answer } from "../../lib/operations";
import { formatDuration, formatTime } from "../../lib/time";
import type { Backup } from "../../lib/types";
import { Button } from "../../ui/button";
import { Badge, Card, Facts } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { Table } from "../../ui/table";
import { actionsColumn, Cell } from "../common/table_parts";
import { AdminLayout } from "../layout/admin_layout";

const kindTitles = { scheduled: "Scheduled", manual: "Made by hand", upgrade: "Before an upgrade" };

function formatBytes(bytes: number | null): string {
  if (bytes === null) return "–";
  return bytes < 1e9 ? formatUnit(bytes / 1e6, "MB", 1) : formatUnit(bytes / 1e9, "GB", 1);
}

function describeSchedule({ interval_s, keep, keep_months }: Answer<"/v1/backups">): string {
  if (interval_s === null) return "None is scheduled.";
  const monthly = keep_months > 0 ? `, and one for each of the last ${formatCount(keep_months, "month")}` : "";
  return `One is made every ${formatDuration(interval_s).replace(/^1 /, "")}. The newest ${keep} are kept${monthly}.`;
}

function BackupsCard() {
  const load = useGet("/v1/backups");
  return (
    <Card
      title="Backups"
      subtitle={load.data && describeSchedule(load.data)}
      actions={
        <Button kind="primary" onClick={() => api.post("/v1/backups").then(load.reload)}>
          Back up now
        </Button>
      }
    >
      <Loaded load={load}>
        {({ backups, folder }) => (
          <>
            <Table
              label="Backups"
              rows={backups}
              rowKey={(one) => one.name}
              empty={<Empty title="No backup yet" />}
              columns={[
                {
                  title: "Made",
                  cell: (one) => (
                    <Cell
                      detail={kindTitles[one.kind]}
                      error={one.has_damage ? "Some readings were already damaged." : null}
                    >
                      {formatTime(one.created_at)}
                    </Cell>
                  ),
                },
                { title: "Size", end: true, cell: (one) => formatBytes(one.size_bytes) },
                // A link, so that the browser writes it to disk as it comes.
                actionsColumn((one: Backup) => (
                  <a class="button small" href={apiUrl("/v1/backups/{name}", { path: { name: one.name } })} download>
                    Download
                  </a>
                )),
              ]}
            />
            <p class="muted small">
              They are in <code>{folder}</code> on the server. Keep a copy elsewhere, and keep it private: it holds the
              keys of your connections and destinations.
            </p>
          </>
        )}
      </Loaded>
    </Card>
  );
}

export function BackupsPage() {
  return (
    <AdminLayout>
      <Loaded load={useGet("/v1/status")}>
        {(status) => (
          <>
            {status.database_bytes === null ? (
              <Card title="Backups">
                <p>
                  This server uses PostgreSQL. Back it up with <code>pg_dump</code>.
                </p>
              </Card>
            ) : (
              <BackupsCard />
            )}
            <Card title="This server">
              <Facts
                facts={[
                  [
                    "Storing readings",
                    <Badge tone={status.ready ? "good" : "risk"}>{status.ready ? "Yes" : "No"}</Badge>,
                  ],
                  ["Database", formatBytes(status.database_bytes)],
                  ["Free on its disk", formatBytes(status.disk_free_bytes)],
                  ["Running since", formatTime(status.started_at)],
                  ["Version", status.version],
                ]}
              />
            </Card>
          </>
        )}
      </Loaded>
    </AdminLayout>
  );
}
