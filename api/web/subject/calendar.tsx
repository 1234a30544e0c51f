import { zoomTo } from "../charts/period";
import { colorAt, RampLegend, rampOver, type Ramp } from "../charts/ramp";
import { atLeast, extentOf, lineOf, loadBuckets, type Sample } from "../charts/series";
import { formatDegrees, formatPercent } from "../lib/format";
import { useLoad } from "../lib/load";
import { shownTheme } from "../lib/preferences";
import { setQuery, useQuery } from "../lib/router";
import { useStore } from "../lib/store";
import { day, formatDate, fromWallClock, monthNames, wallClock } from "../lib/time";
import type { Quantity } from "../lib/types";
import { Segmented } from "../ui/button";
import { Card } from "../ui/layout";
import { Empty, Loaded } from "../ui/states";
import type { ViewProps } from "./view";

interface Measure {
  name: string;
  text: string;
  quantity: Quantity;
  valueOf: (sample: Sample) => number;
  format: (value: number) => string;
  scale: (values: number[]) => [number, number];
  /** For each theme. Harmless values get the color closest to the page's background. */
  colors: Record<"light" | "dark", string[]>;
}

const measures: [Measure, ...Measure[]] = [
  {
    name: "rh",
    text: "Mean RH",
    quantity: "rh_pct",
    valueOf: ({ mean }) => mean,
    format: formatPercent,
    scale: () => [20, 80],
    colors: {
      light: ["#9a5b13", "#dcb877", "#dfe6df", "#6fa8d6", "#1b4b8f"],
      dark: ["#f3c072", "#94702f", "#39464b", "#3576b0", "#93ccff"],
    },
  },
  {
    name: "swing",
    text: "RH swing",
    quantity: "rh_pct",
    valueOf: ({ min, max }) => max - min,
    format: formatPercent,
    scale: () => [0, 20],
    colors: {
      light: ["#e9e6ef", "#c6b5e0", "#9a7bc8", "#6c42a6", "#431a78"],
      dark: ["#30353f", "#4f4478", "#7c62b3", "#ad8ee3", "#e2ccff"],
    },
  },
  {
    name: "temperature",
    text: "Temperature",
    quantity: "temperature_c",
    valueOf: ({ mean }) => mean,
    format: formatDegrees,
    scale: (values) => atLeast(6, extentOf(values)),
    colors: {
      light: ["#f7ecd4", "#f3cb86", "#e8974c", "#c95a26", "#8c2a14"],
      dark: ["#3a3735", "#6e4a30", "#b0622e", "#e68c45", "#ffcb8a"],
    },
  },
];

const cell = 20;
const margin = { left: 34, top: 20 };

function Year({ year, samples, measure, ramp }: { year: number; samples: Sample[]; measure: Measure; ramp: Ramp }) {
  const firstMs = Date.UTC(year, 0, 1);
  const dayOfYear = (wallMs: number) => Math.floor((wallMs - firstMs) / 1000 / day);
  const byDay = new Map(samples.map((sample) => [dayOfYear(wallClock(sample.time).getTime()), sample]));
  const daysFromMonday = (new Date(firstMs).getUTCDay() + 6) % 7;
  const x = (index: number) => margin.left + Math.floor((index + daysFromMonday) / 7) * cell;
  const y = (index: number) => margin.top + ((index + daysFromMonday) % 7) * cell;
  const startOf = (index: number) => fromWallClock(Date.UTC(year, 0, index + 1));
  const square = (index: number) => {
    const sample = byDay.get(index);
    const shape = { x: x(index), y: y(index), width: cell - 3, height: cell - 3, rx: 3 };
    if (!sample) return <rect {...shape} class="no-data" />;
    const value = measure.valueOf(sample);
    return (
      <rect
        {...shape}
        fill={colorAt(ramp, value)}
        onClick={() => zoomTo({ from: startOf(index), to: startOf(index + 1) }, { view: null })}
      >
        <title>{`${formatDate(sample.time)}: ${measure.format(value)}`}</title>
      </rect>
    );
  };
  return (
    <svg
      class="drawing calendar"
      viewBox={`0 0 ${margin.left + 54 * cell} ${margin.top + 7 * cell}`}
      role="img"
      aria-label={`${measure.text} on each day of ${year}`}
    >
      <text class="year" y={12}>
        {year}
      </text>
      {monthNames.map((name, month) => (
        <text x={x(dayOfYear(Date.UTC(year, month, 7))) + 3} y={12}>
          {name}
        </text>
      ))}
      {["Mon", "Wed", "Fri", "Sun"].map((name, i) => (
        <text y={margin.top + 2 * i * cell + 13}>{name}</text>
      ))}
      {Array.from({ length: dayOfYear(Date.UTC(year + 1, 0, 1)) }, (_, index) => square(index))}
    </svg>
  );
}

export function Calendar({ subject, period }: ViewProps) {
  const theme = useStore(shownTheme);
  const chosen = useQuery().get("days");
  const measure = measures.find(({ name }) => name === chosen) ?? measures[0];
  const yearOf = (time: number) => wallClock(time).getUTCFullYear();
  const span = {
    from: fromWallClock(Date.UTC(yearOf(period.from), 0)),
    to: fromWallClock(Date.UTC(yearOf(period.to - 1) + 1, 0)),
  };
  const load = useLoad(`${span.from} ${span.to}`, (signal) =>
    loadBuckets(subject, span, ["rh_pct", "temperature_c"], { every: "1d" }, signal),
  );
  return (
    <Card
      title="Day by day"
      subtitle="Choose a day to see its charts."
      actions={
        <Segmented
          label="Measure"
          value={measure.name}
          options={measures.map(({ name, text }) => [name, text] as const)}
          onChange={(days) => setQuery({ days })}
        />
      }
    >
      <Loaded load={load}>
        {(buckets) => {
          const { samples } = lineOf(buckets, measure.quantity);
          if (!samples.length) return <Empty title="No readings in these years" />;
          const ramp = rampOver(measure.scale(samples.map(measure.valueOf)), measure.colors[theme]);
          const sampleYears = samples.map(({ time }) => yearOf(time));
          return (
            <>
              <div class="table-scroll stack" role="group" aria-label="Calendar" tabIndex={0}>
                {[...new Set(sampleYears)].reverse().map((year) => (
                  <Year
                    key={year}
                    {...{ year, measure, ramp }}
                    samples={samples.filter((_, i) => sampleYears[i] === year)}
                  />
                ))}
              </div>
              <RampLegend ramp={ramp} format={measure.format} />
            </>
          );
        }}
      </Loaded>
    </Card>
  );
}
