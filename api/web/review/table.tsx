// The address keeps the order, as `sort=mold` or, reversed, `sort=-mold`.
import { formatShare } from "../lib/format";
import { keysOf } from "../lib/objects";
import { formatSpan } from "../lib/period";
import { href, setQuery, useQuery } from "../lib/router";
import { seconds } from "../lib/time";
import type { HazardReview, RoomReview } from "../lib/types";
import { DriftBadge } from "../subject/drift_notices";
import { LevelBadge } from "../ui/level";
import { useShowMore } from "../ui/show_more";
import { byHazard, columns, type ColumnName } from "./columns";

/** As on the server: a year with fewer readings is not compared. */
const comparableCoveragePct = 80;

function useOrder() {
  const sort = useQuery().get("sort") ?? "";
  return { by: sort.replace(/^-/, ""), reversed: sort.startsWith("-") };
}

function Heading({ name, title, note }: { name: ColumnName | "name"; title: string; note?: string }) {
  const { by, reversed } = useOrder();
  const isAscending = (name === "name") !== reversed;
  return (
    <th scope="col" aria-sort={by === name ? (isAscending ? "ascending" : "descending") : undefined}>
      <button type="button" onClick={() => setQuery({ sort: by === name && !reversed ? `-${name}` : name })}>
        {title}
      </button>
      {note && <p>{note}</p>}
    </th>
  );
}

function Change({ name, review: { change, year, before } }: { name: ColumnName; review: HazardReview }) {
  const was = columns[name].format(before.value);
  if (change === "worse") return <p class="change worse">Worse, from {was}</p>;
  if (change === "better") return <p class="change better">Better, from {was}</p>;
  if (change === "same") return <p class="change">Similar</p>;
  if (year.coverage_pct < comparableCoveragePct)
    return <p class="change">Readings for {formatShare(year.coverage_pct)} of the year</p>;
  if (before.value === null) return <p class="change">No year before</p>;
  return <p class="change">Too few readings the year before</p>;
}

function Cell({ name, review }: { name: ColumnName; review: HazardReview }) {
  const { level, value, coverage_pct } = review.year;
  if (coverage_pct === 0) return <td class="muted">–</td>;
  return (
    <td>
      <div class="grade">
        {review.sets_level && (
          <LevelBadge level={level} partial={coverage_pct < 50 && (level === "good" || level === "ok")} />
        )}
        <span>{columns[name].format(value)}</span>
      </div>
      <Change name={name} review={review} />
    </td>
  );
}

export const spanOf = ({ from, to }: RoomReview): string => formatSpan({ from: seconds(from), to: seconds(to) });

/** A room names its own period if that is not the `usualSpan`. */
export function ReviewTable({ rooms, usualSpan }: { rooms: RoomReview[]; usualSpan: string }) {
  const { by, reversed } = useOrder();
  const names = keysOf(columns).filter((name) => rooms.some(({ hazards }) => hazards[name].year.coverage_pct > 0));
  const hazard = names.find((name) => name === by);
  const sorted = [...rooms];
  if (hazard) sorted.sort(byHazard(hazard, reversed));
  if (by === "name") sorted.sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }) * (reversed ? -1 : 1));
  const [shown, more] = useShowMore(sorted, 50);
  return (
    <>
      <div class="table-scroll" role="group" aria-label="Rooms by hazard" tabIndex={0}>
        <table class="review-table">
          <thead>
            <tr>
              <Heading name="name" title="Room" />
              {names.map((name) => (
                <Heading key={name} name={name} title={columns[name].title} note={columns[name].figure} />
              ))}
            </tr>
          </thead>
          <tbody>
            {shown.map((room) => (
              <tr key={`${room.of} ${room.id}`}>
                <th scope="row">
                  <a href={href(`/${room.of}s/${room.id}`, { view: "risk", from: room.from, to: room.to })}>
                    {room.name}
                  </a>
                  <p class="muted small">{room.within.map(({ name }) => name).join(", ")}</p>
                  <DriftBadge drift={room.drift} />
                  {spanOf(room) !== usualSpan && <p class="small stale-age">{spanOf(room)}</p>}
                  {names.every((name) => !room.hazards[name].year.coverage_pct) && (
                    <p class="muted small">No readings in this period</p>
                  )}
                </th>
                {names.map((name) => (
                  <Cell key={name} name={name} review={room.hazards[name]} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {more}
    </>
  );
}
