import { api } from "./api";
import type { Reading } from "./types";

/** A space or a sensor. Both have the same routes for readings, risk, notes and reports. */
export interface Subject {
  kind: "spaces" | "sensors";
  id: string;
}

/** Its page in the dashboard, such as "/spaces/crypt". */
export const pathOf = ({ kind, id }: Subject): string => `/${kind}/${id}`;

export async function loadFirstReading({ kind, id }: Subject, signal?: AbortSignal): Promise<Reading | undefined> {
  const series = await api.get(`/v1/${kind}/{id}/readings`, { path: { id }, query: { limit: 1 }, signal });
  return "buckets" in series ? undefined : series.readings[0];
}
