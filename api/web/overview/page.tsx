import { OpenAlerts } from "../alerts/open_alerts";
import { formatCount, formatNumber, toPlainLowerCase } from "../lib/format";
import { connection } from "../lib/live";
import { hasClimate } from "../lib/reading";
import { useQuery } from "../lib/router";
import { may } from "../lib/session";
import { useStore } from "../lib/store";
import type { Level, Overview } from "../lib/types";
import { PageHeader } from "../ui/layout";
import { SearchBox } from "../ui/search_box";
import { Empty, EmptyCard, Loaded } from "../ui/states";
import { useLiveOverview } from "./live_overview";
import { SensorTable } from "./sensor_table";
import { SpaceTiles } from "./space_tiles";

/** Leaves out a space that only holds others, since it would repeat the worst of them. */
function listedSpacesOf({ spaces }: Overview) {
  const parents = new Set(spaces.map(({ parent }) => parent));
  return spaces.filter(({ id, latest }) => hasClimate(latest) || !parents.has(id));
}

function headline(overview: Overview): string {
  const rooms = listedSpacesOf(overview);
  const indoors = overview.sensors.filter(({ role, state }) => role !== "outdoor" && state !== "retired");
  const judged = rooms.length ? rooms : indoors;
  const count = (level: Level) => judged.filter((one) => one.level === level).length;
  const silent = overview.sensors.filter(({ state }) => state === "silent").length;
  const parts = [
    judged.length &&
      `${formatNumber(count("risk"))} of ${formatCount(judged.length, rooms.length ? "space" : "sensor")} at risk`,
    count("unknown") && `${formatNumber(count("unknown"))} with too few readings`,
    silent && `${formatCount(silent, "sensor")} silent`,
  ];
  return parts.filter(Boolean).join(" · ");
}

function Lists({ overview, search }: { overview: Overview; search: string }) {
  const names = new Map(overview.spaces.map(({ id, name }) => [id, name]));
  const words = toPlainLowerCase(search).split(/\s+/).filter(Boolean);
  const matches = (...texts: (string | undefined)[]) =>
    words.every((word) => toPlainLowerCase(texts.join(" ")).includes(word));
  const candidates = words.length ? overview.spaces : listedSpacesOf(overview);
  const spaces = candidates.filter(({ id, name, parent }) => matches(id, name, names.get(parent ?? "")));
  const sensors = overview.sensors.filter(({ id, name, space }) => matches(id, name, names.get(space ?? "")));
  if (!spaces.length && !sensors.length) {
    return <Empty title={`Nothing matches “${search}”`}>Try a part of a name, or of a DevEUI.</Empty>;
  }
  const explanation = <p class="muted small">Worst first, judged over a year. Lines show the latest week.</p>;
  return (
    <>
      {spaces.length > 0 && (
        <section class="stack list">
          <div class="row spread">
            <h2>Spaces</h2>
            {explanation}
          </div>
          <SpaceTiles spaces={spaces} names={names} />
        </section>
      )}
      {sensors.length > 0 && (
        <section class="stack list">
          <div class="row spread">
            <h2>Sensors</h2>
            {!spaces.length && explanation}
          </div>
          <SensorTable sensors={sensors} names={names} />
        </section>
      )}
    </>
  );
}

function Welcome() {
  return (
    <EmptyCard title="No readings yet">
      <p>Spaces and sensors appear here as soon as a sensor reports or a logger's file is imported.</p>
      <div class="row">
        {may("admin") && (
          <a class="button primary" href="#/admin/guide">
            Connect a sensor
          </a>
        )}
        {may("editor") && (
          <a class="button" href="#/admin/import">
            Import a file
          </a>
        )}
      </div>
    </EmptyCard>
  );
}

function Connection() {
  const state = useStore(connection);
  const text = { connecting: "Connecting", live: "Live", lost: "Reconnecting" }[state];
  return <span class={`connection small muted ${state}`}>{text}</span>;
}

export function OverviewPage() {
  const overview = useLiveOverview();
  const search = useQuery().get("q") ?? "";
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
      {!search && <OpenAlerts />}
      <Loaded load={overview}>
        {(data) =>
          data.spaces.length || data.sensors.length ? <Lists overview={data} search={search} /> : <Welcome />
        }
      </Loaded>
    </>
  );
}
