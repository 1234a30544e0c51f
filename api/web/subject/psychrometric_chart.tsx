// Temperature against absolute humidity. The server gives the curves, and each RH is a share of the saturation curve.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { atLeast, extentOf, lineOf, loadBuckets } from "../charts/series";
import { numberTicks } from "../charts/ticks";
import { Swatch } from "../charts/time_chart";
import { api } from "../lib/api";
import { formatNumber, isKnown } from "../lib/format";
import { useLoad } from "../lib/load";
import type { Answer } from "../lib/operations";
import { units } from "../lib/preferences";
import { formatDuration } from "../lib/time";
import type { Quantity } from "../lib/types";
import { degreeSymbol, readField, unitSymbol } from "../lib/units";
import { Card } from "../ui/layout";
import { Empty, Loaded } from "../ui/states";
import { humidityBand, temperatureBand, type LimitPeriod } from "./bands";
import type { ViewProps } from "./view";

type CurvePoint = Answer<"/v1/calc/curves">["points"][number];

type Air = readonly [temperature: number, rhPct: number];

interface Content {
  curves: CurvePoint[];
  air: Air[];
  surface: Air[];
  /** The length of time that a dot stands for. */
  step: number;
}

const temperatureOf = (point: CurvePoint) => readField(point, "temperature_c") ?? NaN;
const saturationOf = (point: CurvePoint) => readField(point, "saturation_humidity_g_m3") ?? NaN;

function humidityOf(curves: CurvePoint[], [temperature, rhPct]: Air): number {
  const next = curves.findIndex(
    (point, i) => i > 0 && (temperatureOf(point) >= temperature || i === curves.length - 1),
  );
  const [below, above] = [curves[next - 1], curves[next]];
  if (!below || !above) return 0;
  const share = (temperature - temperatureOf(below)) / (temperatureOf(above) - temperatureOf(below));
  return ((saturationOf(below) * (1 - share) + saturationOf(above) * share) * rhPct) / 100;
}

function Drawing({ curves, air, surface, limitPeriod, width }: Content & { limitPeriod?: LimitPeriod; width: number }) {
  const height = Math.min(460, Math.max(300, width * 0.6));
  const [left, right, top, bottom] = [34, width - 36, 22, height - 40];
  const { min: minT, max: maxT } = limitPeriod ? temperatureBand(limitPeriod) : {};
  const { min: minRh, max: maxRh } = limitPeriod ? humidityBand(limitPeriod) : {};
  const readings = [...air, ...surface];
  const [coldest, warmest] = extentOf([...readings.map(([temperature]) => temperature), minT, maxT]);
  const [low, high] = atLeast(Math.max(16, (warmest - coldest) * 1.3), [coldest, warmest]);
  const dampest = extentOf([...readings, [high, 65] as const].map((point) => humidityOf(curves, point)))[1] * 1.1;
  const x = (temperature: number) => left + ((temperature - low) / (high - low)) * (right - left);
  const y = (humidity: number) => bottom - (humidity / dampest) * (bottom - top);
  const place = (point: Air) => `${x(point[0]).toFixed(1)} ${y(humidityOf(curves, point)).toFixed(1)}`;
  const along = (rhPct: number, from = low, to = high) =>
    Array.from({ length: 61 }, (_, i): Air => [from + ((to - from) * i) / 60, rhPct]);
  const through = (points: Air[]) => `M${points.map(place).join("L")}`;
  const dots = (points: Air[]) => points.map((point, i) => <path key={i} d={`M${place(point)}h0`} />);
  const isopleth = curves.flatMap((point): Air[] =>
    isKnown(point.isopleth_rh_pct) ? [[temperatureOf(point), point.isopleth_rh_pct]] : [],
  );
  const box = (rhPct: number) => along(rhPct, minT ?? low, maxT ?? high);
  const label = (rhPct: number) => {
    const end = along(rhPct)
      .filter((point) => humidityOf(curves, point) <= dampest)
      .at(-1);
    if (!end) return null;
    const leavesAtTop = end[0] < high - 1e-6;
    return leavesAtTop ? (
      rhPct % 20 === 0 && (
        <text x={x(end[0])} y={top - 6} text-anchor="middle">
          {rhPct}%
        </text>
      )
    ) : (
      <text x={right + 5} y={y(humidityOf(curves, end)) + 4}>
        {rhPct}%
      </text>
    );
  };
  const rhLines = [10, 20, 30, 40, 50, 60, 70, 80, 90, 100];
  return (
    <svg class="drawing psychrometric" height={height} role="img" aria-label="Psychrometric chart of the readings">
      <clipPath id="psychrometric-area">
        <rect x={left} y={top} width={right - left} height={bottom - top} />
      </clipPath>
      {numberTicks(low, high, width / 60).map((value) => (
        <text x={x(value)} y={bottom + 17} text-anchor="middle">
          {formatNumber(value)}
        </text>
      ))}
      {numberTicks(0, dampest, 8).map((value) => (
        <text x={left - 7} y={y(value) + 4} text-anchor="end">
          {value}
        </text>
      ))}
      <text x={(left + right) / 2} y={height - 4} text-anchor="middle">
        Temperature, {degreeSymbol()}
      </text>
      {rhLines.map(label)}
      <g clip-path="url(#psychrometric-area)">
        <path class="growth" d={`${through([...isopleth, ...isopleth.map(([t]): Air => [t, 100]).reverse()])}Z`} />
        {rhLines.map((rhPct) => (
          <path class={rhPct === 100 ? "edge" : "rh-line"} d={through(along(rhPct))} />
        ))}
        {limitPeriod && (
          <path class="allowed" d={`${through([...box(minRh ?? 0), ...box(maxRh ?? 100).reverse()])}Z`} />
        )}
        <g class="dots surface">{dots(surface)}</g>
        <g class="dots">{dots(air)}</g>
        <path class="isopleth" d={through(isopleth)} />
      </g>
      <path class="edge" d={`M${left} ${top}V${bottom}H${right}V${top}`} />
    </svg>
  );
}

function useWidth() {
  const element = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(() => setWidth(element.current?.clientWidth ?? 0));
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  return [element, width] as const;
}

export function PsychrometricChart({ subject, period, limitPeriods }: ViewProps) {
  const [frame, width] = useWidth();
  const load = useLoad<Content>(`${period.from} ${period.to}`, async (signal) => {
    const airFields = ["temperature_c", "rh_pct"] as const;
    const surfaceFields = ["surface_temperature_c", "surface_rh_pct"] as const;
    const [{ points }, loaded] = await Promise.all([
      api.get("/v1/calc/curves", { query: { units: units.value }, signal }),
      loadBuckets(subject, period, [...airFields, ...surfaceFields], { points: 1500 }, signal),
    ]);
    const pairs = (fields: readonly [Quantity, Quantity]) =>
      loaded.buckets.flatMap((bucket): Air[] => {
        const [temperature, rh] = fields.map((field) => readField(bucket, field));
        return temperature && rh ? [[temperature.mean, rh.mean]] : [];
      });
    return {
      curves: points,
      air: pairs(airFields),
      surface: pairs(surfaceFields),
      step: lineOf(loaded, "rh_pct").step,
    };
  });
  const limitPeriod = [...limitPeriods].sort((a, b) => a.to - b.to).at(-1);
  return (
    <Card
      title="Psychrometric chart"
      subtitle={`Water in the air, in ${unitSymbol("absolute_humidity_g_m3")}, against temperature. The curves are lines of equal RH.`}
    >
      <div ref={frame}>
        <Loaded load={load}>
          {(content) =>
            !content.air.length ? (
              <Empty title="No temperature and RH in this period" />
            ) : (
              <>
                {width > 0 && <Drawing {...content} limitPeriod={limitPeriod} width={width} />}
                <div class="legend">
                  <span>
                    <span class="swatch dot" />
                    Air
                  </span>
                  {content.surface.length > 0 && (
                    <span>
                      <span class="swatch dot surface" />
                      At the cold surface
                    </span>
                  )}
                  {limitPeriod && (
                    <span>
                      <span class="swatch square band" />
                      {limitPeriod.title}
                    </span>
                  )}
                  <span>
                    <Swatch color="risk" />
                    Above this, mold can grow on organic materials
                  </span>
                  <span class="muted">Each dot is a mean over {formatDuration(content.step)}.</span>
                </div>
              </>
            )
          }
        </Loaded>
      </div>
    </Card>
  );
}
