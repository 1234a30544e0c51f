import { useInterval, useGet } from "../../lib/load";
import { may } from "../../lib/session";
import { Notice } from "../../ui/states";

export interface Status {
  version: string;
  started_at: string;
  ready: boolean;
  /** Both are null with PostgreSQL. */
  database_bytes: number | null;
  disk_free_bytes: number | null;
  warnings: { kind: string; detail: string }[];
}

/** For admins, above every page. Backups that share the database's disk are common, so that shows only where it helps. */
export function ServerWarnings({ path }: { path: string }) {
  const load = useGet<Status>(may("admin") ? "/v1/status" : null);
  useInterval(60, load.reload);
  const showsAll = path === "/admin" || path === "/admin/backups";
  return (
    <>
      {load.data?.warnings
        .filter(({ kind }) => showsAll || kind !== "backups_share_disk")
        .map(({ kind, detail }) => (
          <Notice key={kind} kind={kind === "writes_failing" ? "error" : "warning"}>
            {detail}
          </Notice>
        ))}
    </>
  );
}
