import { formatCount, formatNumber } from "../lib/format";
import { connection } from "../lib/live";
import { href, useQuery } from "../lib/router";
import { seesAllTime } from "../lib/session";
import { useStore } from "../lib/store";
import type { Overview, SensorOverview, SpaceOverview } from "../lib/types";
import { PageHeader } from "../ui/layout";
import { SearchBox, searchRows } from "../ui/search_box";
import { Empty, Loaded } from "../ui/states";
import { filterOf, Filters, lineageFinder, listedAmong, siteFinder, type SiteFinder } from "./filters";
import { useLiveOverview } from "./live_overview";
import { SensorTable } from "./sensor_table";
import { SpaceTiles } from "./space_tiles";
import { hasTooFewReadings, isPending, PendingNotice, useClimateAlerts } from "./verdict";
import { Welcome } from "./welcome";

/** A leak also shows in every space around its sensor, and counts once. Some users see spaces and no sensors. */
function countLeaks({ spaces, sensors }: Overview): number {
  const wet = spaces.filter(({ leak }) => leak);
  const innermost = wet.filter(({ id }) => !wet.some(({ parent }) => parent === id));
  return sensors.length ? sensors.filter(({ leak, role }) => leak && role !== "outdoor").length : innermost.length;
}

/** A sensor that is in no space counts by itself, since no space speaks for it. */
function headline(overview: Overview): string {
  const rooms = listedAmong(overview.spaces);
  const inUse = overview.sensors.filter(({ state }) => state !== "retired");
  const unplaced = inUse.filter(({ space }) => space === null);
  const atRisk = (all: (SpaceOverview | SensorOverview)[], noun: string) => {
    const known = all.filter((one) => !isPending(one));
    const count = known.filter(({ level }) => level === "risk").length;
    return known.length && `${formatNumber(count)} of ${formatCount(known.length, noun)} at risk`;
  };
  const judged = [...rooms, ...unplaced];
  const leaks = countLeaks(overview);
  const pending = judged.filter(isPending).length;
  const unknown = judged.filter(hasTooFewReadings).length;
  const silent = inUse.filter(({ state }) => state === "silent").length;
  const unread = inUse.filter(({ state }) => state === "needs_model").length;
  const parts = [
    leaks && formatCount(leaks, "water leak"),
    atRisk(rooms, "space"),
    atRisk(unplaced, rooms.length ? "unplaced sensor" : "sensor"),
    pending && `${formatNumber(pending)} still being judged`,
    unknown && `${formatNumber(unknown)} with too few readings`,
    silent && `${formatCount(silent, "sensor")} silent`,
    unread && `${formatCount(unread, "sensor")} in need of a model`,
  ];
  return parts.filter(Boolean).join(" · ");
}

/** The sites come in the order of their worst spaces. Spaces that stand alone come last, with no site. */
function bySite(spaces: SpaceOverview[], siteOf: SiteFinder): [SpaceOverview | undefined, SpaceOverview[]][] {
  const sites = new Set(spaces.map(({ id }) => siteOf(id)));
  return [...sites]
    .sort((a, b) => Number(!a) - Number(!b))
    .map((site) => [site, spaces.filter(({ id }) => siteOf(id) === site)]);
}

function Lists({ overview }: { overview: Overview }) {
  const query = useQuery();
  const alerts = useClimateAlerts();
  const search = query.get("q") ?? "";
  const names = new Map(overview.spaces.map(({ id, name }) => [id, name]));
  const siteOf = siteFinder(overview.spaces);
  const passes = filterOf(query, siteOf);
  const candidates = search.trim() ? overview.spaces : listedAmong(overview.spaces);
  const lineageOf = lineageFinder(overview.spaces);
  const namesAround = (id: string | null) => lineageOf(id).map(({ name }) => name);
  const spaces = searchRows(candidates, search, (one) => [one.id, ...namesAround(one.parent)]).filter((one) =>
    passes(one, one.id),
  );
  const sensors = searchRows(overview.sensors, search, (one) => [one.id, ...namesAround(one.space)]).filter((one) =>
    passes(one, one.space),
  );
  const groups = bySite(spaces, siteOf);
  return (
    <>
      <div class="row spread">
        <Filters sites={overview.spaces.filter((space) => siteOf(space.id) === space)} />
        <p class="muted small">
          Worst first, judged over {seesAllTime() ? "a year" : "the dates that you see"}. Lines show the latest week.
        </p>
      </div>
      <PendingNotice among={[...overview.spaces, ...overview.sensors]} />
      {!spaces.length && !sensors.length && (
        <Empty title={search ? `Nothing matches “${search}”` : "Nothing matches"}>
          Try other filters, or a part of a name or of a DevEUI.
        </Empty>
      )}
      {groups.map(([site, within]) => (
        <section key={site?.id ?? ""} class="stack list">
          <h2>
            {site ? (
              <a href={href(`/spaces/${site.id}`)}>{site.name}</a>
            ) : groups.length > 1 ? (
              "Other spaces"
            ) : (
              "Spaces"
            )}
          </h2>
          <SpaceTiles
            spaces={within}
            names={names}
            alerts={alerts}
            site={site?.id}
            pageSize={groups.length > 1 ? 12 : 24}
          />
        </section>
      ))}
      {sensors.length > 0 && (
        <section class="stack list">
          <h2>Sensors</h2>
          <SensorTable sensors={sensors} names={names} alerts={alerts} />
        </section>
      )}
    </>
  );
}

function Connection() {
  const state = useStore(connection);
  const text = { connecting: "Connecting", live: "Live", lost: "Reconnecting" }[state];
  return <span class={`connection small muted ${state}`}>{text}</span>;
}

export function OverviewPage() {
  const overview = useLiveOverview();
  return (
    <>
      <PageHeader
        title="Overview"
        subtitle={(overview.data && headline(overview.data)) || "\u00a0"}
        actions={
          <>
            <Connection />
            <SearchBox label="Search spaces and sensors" />
          </>
        }
      />
      <Loaded load={overview}>
        {(data) => (data.spaces.length || data.sensors.length ? <Lists overview={data} /> : <Welcome />)}
      </Loaded>
    </>
  );
}
