// The period that a page shows. The address has either `range=30d`, or `from` and `to`.
import type { ComponentChildren } from "preact";
import { useLoad, type Load } from "../lib/load";
import { formatSpan } from "../lib/period";
import { FieldError } from "../lib/problem";
import type { Query } from "../lib/query";
import { endOfRecord } from "../lib/reading";
import { setQuery, useQuery } from "../lib/router";
import { loadFirstReading, pathOf, type AnySubject } from "../lib/subject";
import {
  day,
  fromInput,
  fromWallClock,
  hour,
  iso,
  minute,
  now,
  seconds,
  startOfDay,
  toInput,
  wallClock,
} from "../lib/time";
import type { Reading } from "../lib/types";
import { Button, Segmented } from "../ui/button";
import { FormButton } from "../ui/dialog";
import { Input } from "../ui/form";
import { Values } from "../ui/values";
import type { Span } from "./series";

function yearBefore(time: number): number {
  const wall = wallClock(time);
  return fromWallClock(wall.setUTCFullYear(wall.getUTCFullYear() - 1));
}

const startOfYearTo = (to: number) => yearBefore(startOfDay(to - 1, 1));

/** Each with its start, given its end. Those longer than a day begin at midnight, so that their first date is whole. */
const presets = [
  ["1d", "Day", (to: number) => to - day],
  ["7d", "Week", (to: number) => startOfDay(to - 1, -6)],
  ["30d", "Month", (to: number) => startOfDay(to - 1, -29)],
  ["1y", "Year", startOfYearTo],
  ["all", "All", (_to: number, first: number) => first],
] as const;

type Preset = (typeof presets)[number][0];

export interface Period extends Span {
  preset?: Preset;
  /** From the first reading to the last, or to now. */
  record: Span;
}

/** The time of the subjects' earliest reading, or null if they have none. */
export function useFirstTime(subjects: AnySubject[]): Load<number | null> {
  return useLoad(subjects.map(pathOf).join(), async (signal) => {
    // A few at a time, so that a site's hundred rooms leave the browser connections for the rest of the page.
    const readings = [];
    for (const waiting = [...subjects]; waiting.length > 0;)
      readings.push(...(await Promise.all(waiting.splice(0, 4).map((subject) => loadFirstReading(subject, signal)))));
    const times = readings.flatMap((reading) => (reading ? seconds(reading.time) : []));
    return times.length ? Math.min(...times) : null;
  });
}

/** A preset ends now, or with the last reading of a record that has ended. */
export function usePeriod(first: number | null, latest: (Reading | null)[]): Period {
  const query = useQuery();
  const end = endOfRecord(latest);
  const record = { from: Math.min(first ?? end, end - hour), to: end };
  const from = seconds(query.get("from") ?? "");
  const to = seconds(query.get("to") ?? "");
  if (from < to) return { from, to, record };
  // A shorter record is shown whole, but is never called a year.
  const usual = record.from > startOfYearTo(end) ? presets[4] : presets[3];
  const [preset, , startFor] = presets.find(([name]) => name === query.get("range")) ?? usual;
  // The end is rounded up, or the period would change every second and load everything again.
  const rounding = end < now() - day ? 1 : end - startFor(end, record.from) > 2 * day ? hour : minute;
  const roundEnd = Math.ceil(end / rounding) * rounding;
  return { from: startFor(roundEnd, record.from), to: roundEnd, preset, record };
}

export const spanQuery = ({ from, to }: Span) => ({ from: iso(from), to: iso(to) });

export function zoomTo({ from, to }: Span, more: Query = {}): void {
  const margin = Math.max(0, hour - (to - from)) / 2;
  const round = (time: number) => Math.round(time / minute) * minute;
  setQuery(
    { range: null, ...spanQuery({ from: round(from - margin), to: round(to + margin) }), ...more },
    { replace: false },
  );
}

function zoomToInputs(values: Values): void {
  const [from = NaN, to = NaN] = ["from", "to"].map((name) => seconds(fromInput(values.raw(name)) ?? ""));
  if (!(from < to)) throw new FieldError("to", "It must come after the start.");
  zoomTo({ from, to });
}

export function PeriodBar({ period, children }: { period: Period; children?: ComponentChildren }) {
  const { from, to, record } = period;
  const length = to - from;
  const show = (middle: number, newLength: number) => {
    const end = Math.min(middle + newLength / 2, Math.max(record.to, to));
    zoomTo({ from: end - newLength, to: end });
  };
  const middle = from + length / 2;
  const showsAll = from <= record.from && to >= record.to - minute;
  return (
    <div class="row spread period-bar no-print">
      <Segmented
        label="Period"
        value={period.preset}
        options={presets.map(([name, text]) => [name, text] as const)}
        onChange={(range) => setQuery({ range, from: null, to: null }, { replace: false })}
      />
      {children}
      <div class="row">
        <FormButton
          small
          text={formatSpan(period, record)}
          title="Choose a period"
          submit="Show"
          onSubmit={zoomToInputs}
        >
          <Input label="From" name="from" type="datetime-local" initial={toInput(from)} required />
          <Input label="To" name="to" type="datetime-local" initial={toInput(to)} required />
        </FormButton>
        <div class="row period-steps">
          <Button small label="Earlier" disabled={from <= record.from} onClick={() => show(middle - length, length)}>
            ←
          </Button>
          <Button small label="Zoom out" disabled={showsAll} onClick={() => show(middle, length * 2)}>
            −
          </Button>
          <Button small label="Zoom in" disabled={length <= hour} onClick={() => show(middle, length / 2)}>
            +
          </Button>
          <Button small label="Later" disabled={to >= record.to - minute} onClick={() => show(middle + length, length)}>
            →
          </Button>
        </div>
      </div>
    </div>
  );
}
