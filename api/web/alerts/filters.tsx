// The list of alerts is narrowed by parameters of the address, so that a view can be bookmarked.
import { useMemo } from "preact/hooks";
import { Site } from "../admin/common/site";
import { useGet } from "../lib/load";
import { entriesOf, keysOf } from "../lib/objects";
import { setQuery, useQuery } from "../lib/router";
import type { Severity } from "../lib/types";
import { Select, type Options } from "../ui/form";
import { alertKinds } from "./kinds";

const severities: Record<Severity, string> = { critical: "Critical", warning: "Warning", info: "Info" };

export function useFilter() {
  const query = useQuery();
  return {
    space: query.get("space") ?? undefined,
    kind: keysOf(alertKinds).find((kind) => kind === query.get("kind")),
    severity: keysOf(severities).find((severity) => severity === query.get("severity")),
  };
}

export function Filters() {
  const filter = useFilter();
  const spaces = useGet("/v1/spaces").data?.spaces;
  const places = useMemo(() => new Site([], spaces ?? []).spaceOptions, [spaces]);
  const kinds = entriesOf(alertKinds).map(([kind, { title }]) => [kind, title] as const);
  const select = (name: keyof typeof filter, label: string, any: string, options: Options) => (
    <Select
      label={label}
      value={filter[name] ?? ""}
      options={[["", any], ...options]}
      onChange={(value) => setQuery({ [name]: value || null, before: null })}
    />
  );
  return (
    <div class="fields">
      {select("space", "Place", "Everywhere", places)}
      {select("kind", "Kind", "All kinds", kinds)}
      {select("severity", "Severity", "All severities", entriesOf(severities))}
    </div>
  );
}
