import { useEffect, useRef, useState } from "preact/hooks";
import { atLeast, extentOf, lineOf, loadBuckets, runsOf, type Buckets } from "../charts/series";
import { useDebounced } from "../lib/debounce";
import { useLoad } from "../lib/load";
import { endOfRecord } from "../lib/reading";
import { pathOf, type Subject } from "../lib/subject";
import { day, hour } from "../lib/time";
import type { Reading } from "../lib/types";

const length = 7 * day;

export interface Week {
  from: number;
  buckets: Buckets;
}

/** The last week's climate, or the last week of a record that has ended. It loads once the element is scrolled near. */
export function useWeek<E extends Element>(subject: Subject, latest: Reading | null) {
  const element = useRef<E>(null);
  const [isNear, setNear] = useState(false);
  useEffect(() => {
    const observer = new IntersectionObserver(
      (entries) => entries.some((entry) => entry.isIntersecting) && setNear(true),
      {
        rootMargin: "600px",
      },
    );
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  // A row that shows only between two keys of a search loads nothing.
  const hasStayed = useDebounced(isNear);
  const to = Math.ceil(endOfRecord([latest]) / hour) * hour;
  const week = useLoad<Week>(hasStayed && latest ? `${pathOf(subject)} ${to}` : null, async (signal) => {
    const span = { from: to - length, to };
    return {
      ...span,
      buckets: await loadBuckets(subject, span, ["temperature_c", "rh_pct"], { every: "2h" }, signal),
    };
  });
  return [element, week.data] as const;
}

export function Sparkline({ week, of }: { week: Week | undefined; of: "temperature" | "humidity" }) {
  const line = week && lineOf(week.buckets, of === "humidity" ? "rh_pct" : "temperature_c");
  const [low, high] = atLeast(of === "humidity" ? 10 : 4, extentOf(line?.samples.map(({ mean }) => mean) ?? []));
  const x = (time: number) => (((time - (week?.from ?? 0)) / length) * 100).toFixed(1);
  const y = (value: number) => (28 - ((value - low) / (high - low)) * 26).toFixed(1);
  const runs = line ? runsOf(line) : [];
  // The closing h0 makes a dot of a lone sample.
  const path = runs.map((run) => `M${run.map(({ time, mean }) => `${x(time)} ${y(mean)}`).join("L")}h0`).join("");
  return (
    <svg class={`sparkline ${of}`} viewBox="0 0 100 30" preserveAspectRatio="none" aria-hidden="true">
      <path d={path} />
    </svg>
  );
}
