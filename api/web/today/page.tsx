import { useLayoutEffect } from "preact/hooks";
import { useRefresh } from "../lib/live";
import { formatNumber } from "../lib/format";
import { useGet, useInterval } from "../lib/load";
import { units } from "../lib/preferences";
import { navigate, useQuery } from "../lib/router";
import { isStaff, seesAllTime } from "../lib/session";
import { formatTime, minute } from "../lib/time";
import type { Today } from "../lib/types";
import { Welcome } from "../overview/welcome";
import { PageHeader } from "../ui/layout";
import { EmptyCard, Loaded } from "../ui/states";
import { Item } from "./item";
import "./today.css";

const hasNoRooms = (today: Today) => today.watched_rooms + today.unwatched_rooms === 0;

/** It is green only if every room is watched. */
function Status({ today, isCurrent }: { today: Today; isCurrent: boolean }) {
  const { status, unwatched_rooms } = today;
  return (
    <section class={`today-status ${isCurrent ? status : "outdated"}`} aria-label="In short">
      <h2>{isCurrent ? today.headline : `As of ${formatTime(today.time)}: ${today.headline}`}</h2>
      <p>
        {today.summary} {seesAllTime() && <a href="#/review">Open the yearly review</a>}{" "}
        {unwatched_rooms > 0 && <a href="#/overview">Open the overview</a>}
      </p>
    </section>
  );
}

function NothingNow() {
  return (
    <EmptyCard title="Nothing to show for today">
      Your account sees no room at present. <a href="#/overview">The overview</a> has those that it sees for other
      dates.
    </EmptyCard>
  );
}

function Agenda({ today, isCurrent }: { today: Today; isCurrent: boolean }) {
  if (hasNoRooms(today) && !today.items.length) return isStaff() ? <Welcome /> : <NothingNow />;
  return (
    <>
      <Status today={today} isCurrent={isCurrent} />
      {today.items.length > 0 && (
        <ol class="today-items">
          {today.items.map((item) => (
            <Item key={item.alerts[0]} item={item} />
          ))}
        </ol>
      )}
      {today.more > 0 && (
        <p class="muted">
          {formatNumber(today.more)} more {today.more === 1 ? "is" : "are"} less urgent, and in{" "}
          <a href="#/alerts">the list of alerts</a>.
        </p>
      )}
    </>
  );
}

function TodayPage() {
  const today = useGet("/v1/today", { query: { units: units.value } });
  const isWaiting = today.data !== undefined && today.data.watched_rooms === 0;
  useRefresh(({ type }) => type === "alert" || isWaiting, 2, today.reload);
  useInterval(today.data?.status === "starting" || today.data?.updating ? 2 : minute, today.reload);
  return (
    <>
      <PageHeader title="Today" subtitle={today.data ? formatTime(today.data.time) : "\u00a0"} />
      <Loaded load={today}>{(data) => <Agenda today={data} isCurrent={!today.error} />}</Loaded>
    </>
  );
}

/** A search at this address is a link to the overview, which used to be here. */
export function HomePage() {
  const search = useQuery().get("q");
  useLayoutEffect(() => {
    if (search !== null) navigate("/overview", { q: search }, { replace: true });
  }, [search]);
  return search === null ? <TodayPage /> : null;
}
