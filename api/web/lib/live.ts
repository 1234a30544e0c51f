// One stream of /v1/events for the whole page. It is closed while the tab is hidden, because a browser opens only six
// connections to a server, over all its tabs.
import { useEffect, useRef } from "preact/hooks";
import { apiUrl } from "./api";
import { units } from "./preferences";
import { Store } from "./store";
import type { ReadingEvent } from "./types";

/** After a "reset", events were missed. An `isOwn` one tells of what the user has just done on this page. */
export type LiveEvent = ({ type: "reading" } & ReadingEvent) | { type: "alert"; isOwn?: boolean } | { type: "reset" };

export const liveEvents = new Store<LiveEvent>({ type: "reset" });
export const connection = new Store<"connecting" | "live" | "lost">("connecting");

const retryMs = 10_000;

/** Keeps the stream open until the returned function is called. */
export function followEvents(): () => void {
  let source: EventSource | undefined;
  let retry: number | undefined;
  let hasMissedEvents = false;
  const close = () => {
    clearTimeout(retry);
    source?.close();
  };
  const open = () => {
    close();
    hasMissedEvents ||= document.hidden;
    if (document.hidden) return;
    source = new EventSource(apiUrl("/v1/events", { query: { units: units.value } }));
    source.onopen = () => {
      connection.set("live");
      if (hasMissedEvents) liveEvents.set({ type: "reset" });
    };
    source.onerror = () => {
      close();
      hasMissedEvents = true;
      connection.set("lost");
      retry = window.setTimeout(open, retryMs);
    };
    for (const type of ["reading", "alert", "reset"]) {
      source.addEventListener(type, ({ data }) => liveEvents.set({ ...JSON.parse(data || "{}"), type }));
    }
  };
  open();
  document.addEventListener("visibilitychange", open);
  return () => {
    document.removeEventListener("visibilitychange", open);
    close();
  };
}

/** The seconds between reloads of a list. A long one costs more, and has more events about it. */
export const pauseForRows = (rows: number, leastSeconds: number): number =>
  Math.max(leastSeconds, Math.min(rows / 50, 15));

/** Calls `work` soon after a relevant event or a reset, and at most once in `pauseSeconds` unless the user caused it. */
export function useRefresh(isRelevant: (event: LiveEvent) => boolean, pauseSeconds: number, work: () => void): void {
  const newest = useRef({ isRelevant, pauseSeconds, work });
  newest.current = { isRelevant, pauseSeconds, work };
  useEffect(() => {
    let timer: number | undefined;
    let allowedAtMs = 0;
    const run = () => {
      clearTimeout(timer);
      timer = undefined;
      allowedAtMs = Date.now() + newest.current.pauseSeconds * 1000;
      newest.current.work();
    };
    const unsubscribe = liveEvents.subscribe(() => {
      const event = liveEvents.value;
      if (event.type !== "reset" && !newest.current.isRelevant(event)) return;
      if (event.type === "alert" && event.isOwn) run();
      else timer ??= window.setTimeout(run, Math.max(0, allowedAtMs - Date.now()));
    });
    return () => {
      unsubscribe();
      clearTimeout(timer);
    };
  }, []);
}
