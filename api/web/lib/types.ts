// The API's types. `npm run types` generates them from api/openapi.yaml.
import type { Levels, Reading } from "./types";

export type * from "../../openapi";

/** The metric key of a value in a reading, such as "temperature_c". */
export type Quantity = Exclude<keyof Reading, "time">;

export type Hazard = Exclude<keyof Levels, "guidelines">;
