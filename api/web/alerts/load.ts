import type { Query } from "../lib/api";
import { useRefresh } from "../lib/live";
import { useGet, useInterval, type Load } from "../lib/load";
import { units } from "../lib/preferences";
import { minute } from "../lib/time";
import type { Alert } from "../lib/types";

export interface AlertList {
  alerts: Alert[];
  next: string | null;
}

/** Loads again whenever any alert changes. */
export function useAlerts<T = AlertList>(path: string, query?: Query): Load<T> {
  const load = useGet<T>(`/v1/alerts${path}`, { ...query, units: units.value });
  useRefresh(({ type }) => type === "alert", 0.5, load.reload);
  useInterval(minute, load.reload);
  return load;
}
