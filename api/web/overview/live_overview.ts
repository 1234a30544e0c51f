import { useRef, useState } from "preact/hooks";
import { api } from "../lib/api";
import { pauseForRows, useRefresh, type LiveEvent } from "../lib/live";
import { useGet, useInterval, useLoad, type Load } from "../lib/load";
import { units } from "../lib/preferences";
import { isAhead, isCondensing, isStale } from "../lib/reading";
import { minute } from "../lib/time";
import type { Overview, Reading, ReadingEvent } from "../lib/types";
import { isBeingJudged } from "./verdict";

/** Merges a reading into the known one. It may hold only some quantities, have arrived late, or have a stray date. */
function newer(known: Reading | null | undefined, arrived: Reading | null | undefined): Reading | null {
  if (!known || !arrived) return known ?? arrived ?? null;
  if (isAhead(known) !== isAhead(arrived)) return isAhead(known) ? arrived : known;
  if (arrived.time < known.time) return known;
  return isStale(known) ? arrived : { ...known, ...arrived };
}

/** Whether a reading shows water that the levels do not, or the end of a leak. */
function contradicts({ sensor: id, reading }: ReadingEvent, overview?: Overview): boolean {
  const sensor = overview?.sensors.find((one) => one.id === id);
  const leakHasChanged = typeof reading.leak === "boolean" && reading.leak !== (sensor?.leak ?? false);
  return leakHasChanged || (isCondensing(reading) && sensor?.levels.condensation !== "risk");
}

/** The overview. It is large, so it is loaded seldom, while its newest values follow the event stream. */
export function useLiveOverview(): Load<Overview> {
  const query = { units: units.value };
  const overview = useGet("/v1/overview", { query });
  const rows = [...(overview.data?.spaces ?? []), ...(overview.data?.sensors ?? [])];
  const arrivals = useRef(new Map<string, Reading | null>()).current;
  const [batches, setBatches] = useState(0);
  const noteArrival = (event: LiveEvent) => {
    if (event.type === "reading") arrivals.set(event.sensor, newer(arrivals.get(event.sensor), event.reading));
    return event.type === "reading";
  };
  useRefresh(noteArrival, pauseForRows(rows.length, 3), () => setBatches((count) => count + 1));
  // A space's values may come from several sensors, and only the server knows which.
  const spaces = useLoad(batches && overview.data?.spaces.length ? String(batches) : null, (signal) =>
    api.get("/v1/spaces", { query, signal }),
  );
  const changesTheList = (event: LiveEvent) =>
    event.type !== "reading" ||
    overview.data?.sensors.some(({ id, state }) => id === event.sensor && state !== "silent") === false;
  useRefresh(changesTheList, 30, overview.reload);
  useRefresh((event) => event.type === "reading" && contradicts(event, overview.data), 5, overview.reload);
  // No event tells of a change to the settings. This also keeps texts such as "5 min ago" current.
  useInterval(rows.some(isBeingJudged) ? 4 : minute, overview.reload);

  if (!overview.data) return overview;
  const latestIn = new Map(spaces.data?.spaces.map(({ id, latest }) => [id, latest]));
  const data = {
    ...overview.data,
    spaces: overview.data.spaces.map((space) => ({ ...space, latest: newer(space.latest, latestIn.get(space.id)) })),
    sensors: overview.data.sensors.map((sensor) => ({
      ...sensor,
      latest: newer(sensor.latest, arrivals.get(sensor.id)),
    })),
  };
  return { ...overview, data };
}
