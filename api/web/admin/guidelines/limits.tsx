// A guideline's limits, in words and as a form's fields.
import { degreeKey, degrees, degreeSymbol, isKnown, type Figure, type InDegrees } from "../../lib/format";
import { useGet } from "../../lib/load";
import { units } from "../../lib/preferences";
import { Input } from "../../ui/form";
import { Values } from "../../ui/values";

export interface Limits extends InDegrees<"min_temperature" | "max_temperature" | "max_temperature_swing"> {
  min_rh_pct?: Figure;
  max_rh_pct?: Figure;
  max_rh_swing_pct?: Figure;
}

export interface Guideline extends Limits {
  name: string;
  title: string;
  method: "band" | "set_point" | "historical";
  short_term_rh_change_pct?: Figure;
  seasonal_rh_rise_pct?: Figure;
  seasons?: (Limits & { from: string })[];
}

export const useGuidelines = () =>
  useGet<{ published: Guideline[]; own: Guideline[] }>("/v1/guidelines", { units: units.value });

const rounded = (figure: number) => String(Number(figure.toFixed(1))).replace("-", "−");

export function formatRange(min: Figure, max: Figure, unit: string): string {
  if (isKnown(min) && isKnown(max)) return `${rounded(min)} to ${rounded(max)}\u00a0${unit}`;
  if (isKnown(min)) return `at least ${rounded(min)}\u00a0${unit}`;
  return isKnown(max) ? `at most ${rounded(max)}\u00a0${unit}` : "";
}

export function describeLimits(guideline: Guideline): string {
  if (guideline.method === "historical") return "Follows the space’s own past climate";
  const swings = [
    formatRange(null, degrees(guideline, "max_temperature_swing"), degreeSymbol()),
    formatRange(null, guideline.max_rh_swing_pct, "%RH"),
  ];
  const shortTerm = guideline.short_term_rh_change_pct;
  const parts = [
    formatRange(degrees(guideline, "min_temperature"), degrees(guideline, "max_temperature"), degreeSymbol()),
    formatRange(guideline.min_rh_pct, guideline.max_rh_pct, "%RH"),
    swings.some(Boolean) && `daily swing ${swings.filter(Boolean).join(" and ")}`,
    isKnown(shortTerm) && `short-term change ±${shortTerm}\u00a0%RH`,
    !!guideline.seasonal_rh_rise_pct && `seasonal rise ${guideline.seasonal_rh_rise_pct}\u00a0%RH`,
    guideline.method === "set_point" && "limits on change in temperature",
    guideline.seasons?.length && "by season",
  ];
  return parts
    .filter(Boolean)
    .join("; ")
    .replace(/^./, (first) => first.toUpperCase());
}

/** `prefix` tells several sets in one form apart. */
export function LimitFields({ limits, prefix = "" }: { limits?: Limits; prefix?: string }) {
  const field = (label: string, name: string, initial: Figure) => (
    <Input label={label} name={prefix + name} type="number" initial={initial} />
  );
  const symbol = degreeSymbol();
  return (
    <div class="fields limits">
      {field(`Lowest ${symbol}`, "min_t", degrees(limits, "min_temperature"))}
      {field(`Highest ${symbol}`, "max_t", degrees(limits, "max_temperature"))}
      {field(`Daily swing ${symbol}`, "swing_t", degrees(limits, "max_temperature_swing"))}
      {field("Lowest %RH", "min_rh", limits?.min_rh_pct)}
      {field("Highest %RH", "max_rh", limits?.max_rh_pct)}
      {field("Daily swing %RH", "swing_rh", limits?.max_rh_swing_pct)}
    </div>
  );
}

export function readLimits(values: Values, prefix = ""): Limits {
  return {
    [degreeKey("min_temperature")]: values.number(`${prefix}min_t`),
    [degreeKey("max_temperature")]: values.number(`${prefix}max_t`),
    [degreeKey("max_temperature_swing")]: values.number(`${prefix}swing_t`),
    min_rh_pct: values.number(`${prefix}min_rh`),
    max_rh_pct: values.number(`${prefix}max_rh`),
    max_rh_swing_pct: values.number(`${prefix}swing_rh`),
  };
}
