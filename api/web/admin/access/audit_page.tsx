import { sentenceCase } from "../../lib/format";
import { useGet } from "../../lib/load";
import { href, useQuery } from "../../lib/router";
import { formatTime } from "../../lib/time";
import type { AuditEntry } from "../../lib/types";
import { Card } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { Cell, TextTable } from "../common/table_parts";
import { AdminLayout } from "../layout/admin_layout";

const viaTitles = { password: "", token: "Token", no_auth: "No login", command: "Command line" };
const verbs: Record<string, string> = { POST: "Added", PUT: "Changed", PATCH: "Changed", DELETE: "Deleted" };
const actionVerbs: Record<string, string> = {
  acknowledge: "Acknowledged",
  snooze: "Snoozed",
  test: "Tested",
  retry: "Retried",
  backfill: "Backfilled",
  send: "Sent",
};

/** "Added: spaces › crypt › placements". */
function describe({ via, action, target }: AuditEntry): string {
  if (via === "command") return `${sentenceCase(action)}: ${target}`;
  const [path = "", query] = target.split("?");
  const parts = path.split("/").slice(2);
  if (path === "/v1/setup") return "Created the first account";
  if (new URLSearchParams(query).has("dry_run")) return "Previewed an import";
  const actionVerb = action === "POST" && actionVerbs[parts.at(-1) ?? ""];
  return `${actionVerb || verbs[action]}: ${(actionVerb ? parts.slice(0, -1) : parts).join(" › ")}`;
}

function detailOf({ via, target, detail }: AuditEntry): string {
  const query = new URLSearchParams(via === "command" ? "" : target.split("?")[1]);
  const given = [...query]
    .filter(([name]) => name !== "units" && name !== "dry_run")
    .map(([name, value]) => `${name}: ${value}`);
  return [...given, detail].filter(Boolean).join(", ");
}

export function AuditPage() {
  const before = useQuery().get("before");
  const load = useGet("/v1/audit", { query: { limit: 50, before } });
  return (
    <AdminLayout>
      <Card>
        <Loaded load={load}>
          {({ entries, next }) => (
            <>
              <TextTable
                label="Audit trail"
                rows={entries}
                rowKey={(one) => one.id}
                empty={<Empty title="Nothing has been changed yet" />}
                columns={[
                  {
                    title: "Who and when",
                    cell: (one) => (
                      <Cell detail={<span class="nowrap">{formatTime(one.time)}</span>}>{one.actor || "Anyone"}</Cell>
                    ),
                  },
                  {
                    title: "What",
                    cell: (one) => (
                      <div class="anywhere">
                        <Cell detail={detailOf(one)}>{describe(one)}</Cell>
                      </div>
                    ),
                  },
                  {
                    title: "From",
                    wideOnly: true,
                    cell: (one) => <Cell detail={viaTitles[one.via]}>{one.address}</Cell>,
                  },
                ]}
              />
              <div class="row">
                {before && (
                  <a class="button" href="#/admin/audit">
                    Newest
                  </a>
                )}
                {next && (
                  <a class="button" href={href("/admin/audit", { before: entries.at(-1)?.id })}>
                    Older
                  </a>
                )}
              </div>
            </>
          )}
        </Loaded>
      </Card>
    </AdminLayout>
  );
}
