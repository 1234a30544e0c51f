import { shortTitleOf } from "../alerts/alert_parts";
import { formatCount, formatNumber } from "../lib/format";
import { useGet } from "../lib/load";
import { units } from "../lib/preferences";
import { href, useQuery } from "../lib/router";
import { now, wallClock } from "../lib/time";
import type { Alert, Review, RoomReview } from "../lib/types";
import { Welcome } from "../overview/welcome";
import { Card, PageHeader } from "../ui/layout";
import { QuerySelect } from "../ui/query_select";
import { matchesSearch, SearchBox, searchRows } from "../ui/search_box";
import { useShowMore } from "../ui/show_more";
import { Empty, Loaded } from "../ui/states";
import { Table } from "../ui/table";
import "./review.css";
import { ReviewTable, spanOf } from "./table";

const yearsOffered = 15;

const changesOf = (room: RoomReview) => Object.values(room.hazards).map(({ change }) => change);

/** That of the rooms whose readings go on. */
const newestSpanOf = (rooms: RoomReview[]) => spanOf(rooms.reduce((a, b) => (b.to > a.to ? b : a)));

function headline({ rooms }: Review): string {
  if (!rooms.length) return "";
  const count = (test: (room: RoomReview) => boolean, words: string) => {
    const found = rooms.filter(test).length;
    return found && `${formatNumber(found)} ${words}`;
  };
  return [
    newestSpanOf(rooms),
    formatCount(rooms.length, "room"),
    count(({ level }) => level === "risk", "at risk"),
    count((room) => changesOf(room).includes("worse"), "worse in some way than the year before"),
    count((room) => changesOf(room).every((change) => change === null), "with too few readings to compare"),
  ]
    .filter(Boolean)
    .join(" · ");
}

function Standing({ alerts }: { alerts: Alert[] }) {
  const byPlace = new Map<string, Alert[]>();
  for (const alert of alerts) byPlace.set(alert.place, [...(byPlace.get(alert.place) ?? []), alert]);
  const [shown, more] = useShowMore(
    [...byPlace].sort(([a], [b]) => a.localeCompare(b, "en", { numeric: true })),
    25,
  );
  const links = (all: Alert[]) =>
    all.map((alert, at) => [at > 0 && ", ", <a href={href(`/alerts/${alert.id}`)}>{shortTitleOf(alert)}</a>]);
  return (
    <Card
      title="Conditions that have held for months"
      subtitle="These alerts are unresolved now. Each returns to Today if it gets worse. Change the room's climate, or else its limits."
    >
      <Table
        label="Standing conditions"
        rows={shown}
        rowKey={([place]) => place}
        columns={[
          { title: "Where", cell: ([place]) => place },
          { title: "What", cell: ([, all]) => links(all) },
        ]}
      />
      {more}
    </Card>
  );
}

function Rooms({ review: { rooms, standing } }: { review: Review }) {
  const query = useQuery();
  const search = query.get("q") ?? "";
  const shown = searchRows(rooms, search, ({ id, within }) => [id, ...within.map(({ name }) => name)]).filter(
    (room) => query.get("show") !== "worse" || changesOf(room).includes("worse"),
  );
  const alerts = standing.filter(({ place }) => matchesSearch(search, place));
  return (
    <>
      <Card>
        {shown.length ? (
          <ReviewTable rooms={shown} usualSpan={newestSpanOf(rooms)} />
        ) : (
          <Empty title="No room matches" />
        )}
      </Card>
      <p class="muted small">
        A level also goes by the room’s materials, and by more than the figure beside it, such as quick swings of RH.
        Open a room to see why.
      </p>
      {alerts.length > 0 && <Standing alerts={alerts} />}
    </>
  );
}

export function ReviewPage() {
  const year = Number(useQuery().get("year")) || undefined;
  const review = useGet("/v1/review", { query: { year, units: units.value } });
  const years = Array.from({ length: yearsOffered }, (_, back) => String(wallClock(now()).getUTCFullYear() - 1 - back));
  return (
    <>
      <PageHeader title="Yearly review" subtitle={(review.data && headline(review.data)) || "\u00a0"} />
      <div class="row no-print">
        <QuerySelect label="Year" name="year" none="The last 365 days" options={years.map((one) => [one, one])} />
        <QuerySelect label="Show" name="show" none="All rooms" options={[["worse", "Rooms that got worse"]]} />
        <SearchBox label="Search rooms and sites" />
      </div>
      <Loaded load={review}>{(data) => (data.rooms.length ? <Rooms review={data} /> : <Welcome />)}</Loaded>
    </>
  );
}
