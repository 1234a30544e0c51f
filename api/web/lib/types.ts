// The API's answers, as far as the dashboard reads them. api/openapi.yaml is the authority.
import type { InDegrees } from "./format";

export type Level = "good" | "ok" | "unknown" | "risk";
export type Hazard = "mold" | "condensation" | "corrosion" | "chemical" | "mechanical" | "light";
export type Levels = Record<Hazard | "guidelines", Level>;
export type SensorState = "ok" | "needs_model" | "silent" | "retired";
export type SubjectKind = "spaces" | "sensors";

export interface Reading extends InDegrees<
  "temperature" | "dew_point" | "surface_temperature" | "probe_temperature" | "dew_point_margin"
> {
  time: string;
  rh_pct?: number;
  surface_rh_pct?: number;
  lux?: number;
  co2_ppm?: number;
  leak?: boolean;
  battery_v?: number;
  battery_pct?: number;
}

export interface Sensor {
  id: string;
  name: string;
  model: string | null;
  state: SensorState;
  last_seen: string | null;
  latest: Reading | null;
}

export interface Space {
  id: string;
  name: string;
  kind: "site" | "room" | "case";
  parent: string | null;
  materials: string[];
  sensors: string[];
  latest: Reading | null;
}

export interface Annotation {
  id: number;
  from: string;
  to: string | null;
  text: string;
}

export interface Alert {
  id: number;
  kind: string;
  state: "open" | "acknowledged" | "resolved";
  severity: "info" | "warning" | "critical";
  sensor: string | null;
  space: string | null;
  place: string;
  title: string;
  summary: string;
  advice: string;
  since: string;
  opened_at: string;
  snoozed_until: string | null;
  resolved_at: string | null;
  history?: { time: string; event: string; note: string | null }[];
}

/** A space or a sensor, as its path in both the API and the dashboard: "/spaces/crypt". */
export type SubjectPath = `/${SubjectKind}/${string}`;

interface Assessed {
  id: string;
  name: string;
  level: Level;
  levels: Levels;
  latest: Reading | null;
}

export interface SpaceOverview extends Assessed {
  parent: string | null;
  state: SensorState | "no_sensor";
}

export interface SensorOverview extends Assessed {
  space: string | null;
  role: "air" | "cold_spot" | "outdoor" | null;
  state: SensorState;
}

export interface Overview {
  spaces: SpaceOverview[];
  sensors: SensorOverview[];
}
