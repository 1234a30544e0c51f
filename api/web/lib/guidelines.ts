import { useGet } from "./load";
import { units } from "./preferences";
import type { Season } from "./types";

export const useGuidelines = () => useGet("/v1/guidelines", { query: { units: units.value } });

/** A guideline's limits, or those of one of its seasons. */
export type Limits = Omit<Season, "from">;
