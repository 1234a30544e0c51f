import { api } from "../lib/api";
import { pauseForRows, useRefresh } from "../lib/live";
import { useGet, useInterval, useLoad, type Load } from "../lib/load";
import type { QueryOf } from "../lib/operations";
import { units } from "../lib/preferences";
import { minute } from "../lib/time";

export type AlertFilter = QueryOf<"get", "/v1/alerts">;

function useReloadOnAlerts<T>(load: Load<T>, rows: number): Load<T> {
  useRefresh(({ type }) => type === "alert", pauseForRows(rows, 0.5), load.reload);
  useInterval(minute, load.reload);
  return load;
}

/** With no `limit` it takes every page, since the oldest alert may be the gravest. */
async function loadAlerts(query: AlertFilter, signal: AbortSignal) {
  let page = await api.get("/v1/alerts", { query, signal });
  const { alerts } = page;
  while (page.next && !query.limit) {
    page = await api.get("/v1/alerts", { query: { ...query, before: alerts.at(-1)?.id }, signal });
    alerts.push(...page.alerts);
  }
  return { alerts, next: page.next };
}

export function useAlerts(filter: AlertFilter) {
  const query = { ...filter, units: units.value };
  const load = useLoad(JSON.stringify(query), (signal) => loadAlerts(query, signal));
  return useReloadOnAlerts(load, load.data?.alerts.length ?? 0);
}

export const useAlert = (id: string) =>
  useReloadOnAlerts(useGet("/v1/alerts/{id}", { path: { id }, query: { units: units.value } }), 1);
