import { ObjectsHere } from "../collection/lists";
import { useQuery } from "../lib/router";
import { isLimited } from "../lib/session";
import type { Overview, Space } from "../lib/types";
import { lineageFinder, listedAmong } from "../overview/filters";
import { useLiveOverview } from "../overview/live_overview";
import { SensorTable } from "../overview/sensor_table";
import { SpaceTiles } from "../overview/space_tiles";
import { PendingNotice, useClimateAlerts } from "../overview/verdict";
import { SearchBox, searchRows } from "../ui/search_box";
import { Empty, Loaded } from "../ui/states";

const mostWithoutSearch = 12;

function Lists({ space, overview }: { space: Space; overview: Overview }) {
  const alerts = useClimateAlerts();
  const search = useQuery().get("q")?.trim();
  const names = new Map(overview.spaces.map(({ id, name }) => [id, name]));
  const lineageOf = lineageFinder(overview.spaces);
  const atAnyDepth = overview.spaces.filter(({ parent }) => lineageOf(parent).some(({ id }) => id === space.id));
  const spaces = search
    ? searchRows(atAnyDepth, search, ({ id, parent }) => [id, names.get(parent ?? "")])
    : listedAmong(atAnyDepth);
  const sensors = overview.sensors.filter(({ id }) => space.sensors.includes(id));
  return (
    <>
      <PendingNotice among={[...atAnyDepth, ...sensors]} />
      {atAnyDepth.length > 0 && (
        <>
          <div class="row spread">
            <h2>Spaces within</h2>
            {(search || atAnyDepth.length > mostWithoutSearch) && <SearchBox label="Search its spaces" />}
          </div>
          {spaces.length > 0 ? (
            <SpaceTiles spaces={spaces} names={names} site={space.id} alerts={alerts} />
          ) : (
            <Empty title="No space matches" />
          )}
        </>
      )}
      {sensors.length > 0 && (
        <>
          <h2>Sensors</h2>
          <SensorTable sensors={sensors} names={names} alerts={alerts} />
        </>
      )}
      {!atAnyDepth.length && !sensors.length && <p class="muted">No sensor is placed here now.</p>}
      {!isLimited() && <ObjectsHere space={space.id} />}
    </>
  );
}

/** The spaces within a space, its sensors and its objects. */
export function Contents({ space }: { space: Space }) {
  return <Loaded load={useLiveOverview()}>{(overview) => <Lists space={space} overview={overview} />}</Loaded>;
}
