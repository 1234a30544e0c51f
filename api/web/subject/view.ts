import type { Period } from "../charts/period";
import type { Load } from "../lib/load";
import type { Risk } from "../lib/risk";
import type { Reading, SubjectPath } from "../lib/types";
import type { LimitPeriod } from "./bands";

/** What each tab of a space's or a sensor's page is given. */
export interface ViewProps {
  subject: SubjectPath;
  latest: Reading;
  period: Period;
  limitPeriods: LimitPeriod[];
  risk: Load<Risk>;
}
