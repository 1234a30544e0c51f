import type { ComponentChildren } from "preact";
import type { Load } from "../lib/load";
import { Button } from "./button";

export function Notice({
  kind = "info",
  children,
}: {
  kind?: "info" | "good" | "warning" | "error";
  children: ComponentChildren;
}) {
  return (
    <div class={`notice ${kind}`} role={kind === "error" ? "alert" : undefined}>
      {children}
    </div>
  );
}

/** Says why there is nothing, and what to do about it. */
export function Empty({ title, children }: { title: string; children?: ComponentChildren }) {
  return (
    <div class="empty">
      <p class="empty-title">{title}</p>
      {children}
    </div>
  );
}

export const EmptyCard: typeof Empty = (props) => (
  <div class="card">
    <Empty {...props} />
  </div>
);

export function Loading() {
  return (
    <p class="loading" role="status" aria-busy="true">
      Loading…
    </p>
  );
}

/** Shows the loading or the error, or else what `children` makes of the data. */
export function Loaded<T>({ load, children }: { load: Load<T>; children: (data: T) => ComponentChildren }) {
  if (load.data === undefined && load.error === undefined) return <Loading />;
  return (
    <div class="stack loaded" aria-busy={load.loading}>
      {load.error !== undefined && (
        <Notice kind="error">
          <div class="row spread">
            <span>{load.error}</span>
            <Button small onClick={load.reload}>
              Try again
            </Button>
          </div>
        </Notice>
      )}
      {load.data !== undefined && children(load.data)}
    </div>
  );
}
