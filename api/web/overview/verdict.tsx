// What a tile and a row both say of their risk.
import { byUrgency, shortTitleOf } from "../alerts/alert_parts";
import { alertKinds } from "../alerts/kinds";
import { useAlerts } from "../alerts/load";
import { formatShare } from "../lib/format";
import { isCondensing } from "../lib/reading";
import type { Alert, SensorOverview, SpaceOverview } from "../lib/types";
import { Badge } from "../ui/layout";
import { causesOf, LevelBadge } from "../ui/level";
import { Notice } from "../ui/states";

type Judged = SpaceOverview | SensorOverview;

/** The server is working its levels out. Those that lack only the last few readings count as current. */
export const isBeingJudged = ({ levels_status }: Judged): boolean =>
  levels_status === "behind" || levels_status === "pending";

/** Its level may yet turn out worse. */
export const isPending = (judged: Judged): boolean => isBeingJudged(judged) && judged.level !== "risk";

export const hasTooFewReadings = (judged: Judged): boolean => judged.level === "unknown" && !isPending(judged);

/** A list that is ordered or filtered by level is not whole while some are pending. */
export function PendingNotice({ among }: { among: Judged[] }) {
  if (!among.some(isPending)) return null;
  return (
    <Notice>
      Levels that say <strong>Updating</strong> are being worked out, and any of them may turn out to be a risk. They
      will appear here by themselves. Alerts go on meanwhile.
    </Notice>
  );
}

/** The unresolved alerts about a climate, the most urgent first. A year's level says nothing of them. */
export function useClimateAlerts(): Alert[] {
  const alerts = useAlerts({ state: "unresolved" }).data?.alerts ?? [];
  return byUrgency(alerts.filter(({ kind }) => alertKinds[kind].isAboutClimate));
}

/** `alerts` are its own. They go in place of a year's good news. */
export function explain(judged: Judged, alerts: Alert[]): string {
  const causes = causesOf(judged);
  if (judged.leak) return ["Water leak", causes.toLowerCase()].filter(Boolean).join(", ");
  if (alerts.length && judged.level !== "risk") return [...new Set(alerts.map(shortTitleOf))].join(" · ");
  if (isPending(judged)) return "Its readings are still being judged";
  if (isBeingJudged(judged)) return `${causes}, and more is still being judged`;
  return judged.partial
    ? `${causes}, but readings cover only ${formatShare(judged.period_coverage_pct)} of the year`
    : causes;
}

export const Verdict = ({ judged }: { judged: Judged }) =>
  isPending(judged) ? <Badge tone="unknown">Updating</Badge> : <LevelBadge {...judged} />;

/** Water that is there now, whatever the year was like. */
export function WaterBadges({ judged }: { judged: Judged }) {
  return (
    <>
      {judged.leak && <Badge tone="risk">Leak</Badge>}
      {isCondensing(judged.latest) && <Badge tone="risk">Condensation now</Badge>}
    </>
  );
}
