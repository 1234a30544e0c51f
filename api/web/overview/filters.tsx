// The address keeps the overview's filters, as `site` and `show`.
import { allHazards, hazards } from "../lib/hazards";
import { hasClimate } from "../lib/reading";
import type { SensorOverview, SpaceOverview } from "../lib/types";
import { QuerySelect } from "../ui/query_select";
import { hasTooFewReadings, isPending } from "./verdict";

type Judged = SpaceOverview | SensorOverview;

/** The outermost space around a space, or itself if it holds others. */
export type SiteFinder = (spaceId: string | null) => SpaceOverview | undefined;

export function siteFinder(spaces: SpaceOverview[]): SiteFinder {
  const lineageOf = lineageFinder(spaces);
  const parents = new Set(spaces.map(({ parent }) => parent));
  return (id) => {
    const outermost = lineageOf(id).at(-1);
    return outermost && parents.has(outermost.id) ? outermost : undefined;
  };
}

/** Finds a space and those around it, from the inside out. */
export function lineageFinder(spaces: SpaceOverview[]) {
  const byId = new Map(spaces.map((space) => [space.id, space]));
  const lineageOf = (id: string | null): SpaceOverview[] => {
    const space = byId.get(id ?? "");
    return space ? [space, ...lineageOf(space.parent)] : [];
  };
  return lineageOf;
}

/** Leaves out a space that only holds others, unless it has a risk or a leak that none of them shows. */
export function listedAmong(spaces: SpaceOverview[]): SpaceOverview[] {
  const parents = new Set(spaces.map(({ parent }) => parent));
  const withRisk = new Set(spaces.filter(({ level }) => level === "risk").map(({ parent }) => parent));
  const withLeak = new Set(spaces.filter(({ leak }) => leak).map(({ parent }) => parent));
  return spaces.filter(
    ({ id, latest, level, leak }) =>
      hasClimate(latest) || !parents.has(id) || (level === "risk" && !withRisk.has(id)) || (leak && !withLeak.has(id)),
  );
}

type Choice = readonly [value: string, text: string, passes: (one: Judged) => boolean];

const choices: Choice[] = [
  ["risk", "At risk", ({ level }) => level === "risk"],
  ...allHazards.map((hazard): Choice => [
    hazard,
    `At risk: ${hazards[hazard].title.toLowerCase()}`,
    ({ levels, not_counted }) => levels[hazard] === "risk" && !not_counted.includes(hazard),
  ]),
  ["guidelines", "Missing their guideline", ({ levels }) => levels.guidelines === "risk"],
  ["unknown", "With too few readings", (one) => hasTooFewReadings(one) || (one.partial && !isPending(one))],
  ["unwatched", "Silent, or with no sensor", ({ state }) => state !== "ok" && state !== "retired"],
];

export function filterOf(query: URLSearchParams, siteOf: SiteFinder) {
  const site = query.get("site");
  const passes = choices.find(([value]) => value === query.get("show"))?.[2];
  return (one: Judged, spaceId: string | null): boolean =>
    (!site || siteOf(spaceId)?.id === site) && (passes?.(one) ?? true);
}

export function Filters({ sites }: { sites: SpaceOverview[] }) {
  const siteOptions = sites.map(({ id, name }) => [id, name] as const).sort((a, b) => a[1].localeCompare(b[1]));
  return (
    <div class="row no-print">
      {sites.length > 1 && <QuerySelect label="Site" name="site" none="All sites" options={siteOptions} />}
      <QuerySelect label="Show" name="show" none="Everything" options={choices.map(([value, text]) => [value, text])} />
    </div>
  );
}
