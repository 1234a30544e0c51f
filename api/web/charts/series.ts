// Turns the API's buckets into lines, with a break at each gap in the readings.
import { api, type Query } from "../lib/api";
import { isKnown, type Figure } from "../lib/format";
import { units } from "../lib/preferences";
import { day, hour, iso, minute, seconds, year } from "../lib/time";
import type { SubjectPath } from "../lib/types";

export interface Span {
  from: number;
  to: number;
}

export interface Statistics {
  min: number;
  mean: number;
  max: number;
}

export interface Sample extends Statistics {
  /** When its bucket begins. */
  time: number;
}

export interface Line {
  step: number;
  samples: Sample[];
}

export interface Buckets {
  every: string;
  buckets: ({ time: string } & Record<string, Statistics | undefined>)[];
}

export function loadBuckets(subject: SubjectPath, span: Span, fields: string[], step: Query, signal: AbortSignal) {
  const query = { from: iso(span.from), to: iso(span.to), fields: fields.join(), units: units.value, ...step };
  return api.get<Buckets>(`/v1${subject}/readings`, query, signal);
}

const unitLengths: Record<string, number> = { s: 1, m: minute, h: hour, d: day, w: 7 * day, mo: year / 12, y: year };

export function lineOf({ every, buckets }: Buckets, field: string): Line {
  return {
    step: parseInt(every) * (unitLengths[every.replace(/\d+/, "")] ?? 1),
    samples: buckets.flatMap((bucket) => {
      const statistics = bucket[field];
      return statistics ? [{ time: seconds(bucket.time), ...statistics }] : [];
    }),
  };
}

export function lineThrough<P extends { time: string }>(points: P[], step: number, read: (point: P) => Figure): Line {
  const samples = points.flatMap((point) => {
    const value = read(point);
    return isKnown(value) ? [{ time: seconds(point.time), min: value, mean: value, max: value }] : [];
  });
  return { step, samples };
}

/** The stretches without a gap. As on the server, a value holds for two hours, or two intervals of a slower sensor. */
export function runsOf({ step, samples }: Line): Sample[][] {
  const intervals = samples.slice(1).map((sample, i) => sample.time - (samples[i]?.time ?? 0));
  const nextBucket = 1.5 * step; // months, and days with a change of clocks, vary in length
  // It takes a few intervals to tell a slow sensor from a gap.
  const usual = intervals.length < 3 ? 0 : ([...intervals].sort((a, b) => a - b)[intervals.length >> 1] ?? 0);
  const longest = Math.max(2 * hour, nextBucket, usual > nextBucket ? 2 * usual : 0);
  const runs: Sample[][] = [];
  samples.forEach((sample, i) => {
    if ((intervals[i - 1] ?? Infinity) > longest) runs.push([]);
    runs.at(-1)?.push(sample);
  });
  return runs;
}

export function extentOf(values: readonly Figure[]): [low: number, high: number] {
  const known = values.filter(isKnown);
  return [known.reduce((a, b) => Math.min(a, b), Infinity), known.reduce((a, b) => Math.max(a, b), -Infinity)];
}

/** Widens an extent about its middle, so that a steady climate looks steady. */
export function atLeast(width: number, [low, high]: [number, number]): [number, number] {
  const margin = Math.max(0, width - (high - low)) / 2;
  return [low - margin, high + margin];
}
