// Turns the guidelines in force into periods with fixed limits, for drawing as bands.
import type { Band } from "../charts/plot";
import type { Span } from "../charts/series";
import type { Limits } from "../lib/guidelines";
import { seconds } from "../lib/time";
import type { Guideline, GuidelineInForce } from "../lib/types";
import { readField } from "../lib/units";

export interface LimitPeriod extends Span {
  title: string;
  limits: Limits;
}

/** A season's limits stand in for the guideline's own until the next season begins. */
function seasonsOf({ seasons, ...limits }: Guideline, { from, to }: Span): (Span & { limits: Limits })[] {
  if (!seasons.length) return [{ from, to, limits }];
  const yearOf = (time: number) => new Date(time * 1000).getUTCFullYear();
  const years = Array.from({ length: yearOf(to) - yearOf(from) + 2 }, (_, i) => yearOf(from) - 1 + i);
  const starts = years
    .flatMap((year) => seasons.map((season) => ({ start: seconds(`${year}-${season.from}`), season })))
    .sort((a, b) => a.start - b.start);
  return starts.map(({ start, season }, i) => ({
    from: Math.max(start, from),
    to: Math.min(starts[i + 1]?.start ?? to, to),
    limits: season,
  }));
}

export function limitPeriodsOf(inForce: GuidelineInForce[], span: Span): LimitPeriod[] {
  return inForce.flatMap(({ guideline, loan, from, to }) => {
    if (guideline.method === "historical") return [];
    // A type with a set point also limits the changes about it, which no fixed band can show.
    const title = `${loan ?? guideline.title}${guideline.method === "set_point" ? ", outer limits" : ""}`;
    const during = { from: Math.max(seconds(from), span.from), to: Math.min(seconds(to ?? span.to), span.to) };
    return seasonsOf(guideline, during)
      .filter((part) => part.from < part.to)
      .map((part) => ({ ...part, title }));
  });
}

export const temperatureBand = ({ from, to, limits }: LimitPeriod): Band => ({
  from,
  to,
  min: readField(limits, "min_temperature_c"),
  max: readField(limits, "max_temperature_c"),
});

export const humidityBand = ({ from, to, limits }: LimitPeriod): Band => ({
  from,
  to,
  min: limits.min_rh_pct,
  max: limits.max_rh_pct,
});
