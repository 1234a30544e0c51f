// The page of a space or of a sensor.
import type { ComponentType } from "preact";
import { SensorLearning, SpaceLearning } from "../alerts/learning";
import { LimitsInForce } from "../alerts/limits_in_force";
import { OpenAlerts } from "../alerts/open_alerts";
import { BufferingView } from "../cases/buffering_view";
import { PeriodBar, spanQuery, useFirstTime, usePeriod, type Period } from "../charts/period";
import { ForecastView } from "../forecast/view";
import { getFile } from "../lib/api";
import { saveDatedFile } from "../lib/files";
import { sentenceCase } from "../lib/format";
import { useRefresh } from "../lib/live";
import { useGet, useInterval } from "../lib/load";
import { units } from "../lib/preferences";
import { hasClimate } from "../lib/reading";
import { href, useQuery, type PageProps } from "../lib/router";
import { isStaff, may } from "../lib/session";
import { pathOf, type Subject } from "../lib/subject";
import { formatDuration, minute, year } from "../lib/time";
import type { Reading, Sensor, Space } from "../lib/types";
import { ReportButton } from "../reports/report_button";
import { StrategiesView } from "../strategies/strategies_view";
import { Button } from "../ui/button";
import { Card, PageHeader, Tabs } from "../ui/layout";
import { StateBadge } from "../ui/level";
import { EmptyCard, Loaded, Notice } from "../ui/states";
import { Breadcrumbs, parentOf } from "./breadcrumbs";
import { Calendar } from "./calendar";
import { ClimateView } from "./climate_view";
import { Contents } from "./contents";
import { DriftNotices } from "./drift_notices";
import { useGuideline } from "./guideline";
import { LatestValues } from "./latest_values";
import { PsychrometricChart } from "./psychrometric_chart";
import { RiskView } from "./risk_view";
import { SitePeriod, spacesWithin } from "./site_period";
import "./subject.css";
import type { ViewProps } from "./view";
import { WeatherOffer } from "./weather_offer";
import { WhatIfView } from "./what_if_view";

function PatternsView(view: ViewProps) {
  return (
    <>
      <PsychrometricChart {...view} />
      <Calendar {...view} />
    </>
  );
}

interface ViewTab {
  name: string | null;
  text: string;
  /** Only for a view of the chosen period. */
  component?: ComponentType<ViewProps>;
  /** It is for the staff, and for these spaces. Without this, it is for everyone and for sensors too. */
  suits?: (space: Space) => boolean;
}

const anySpace = () => true;
const climate: ViewTab = { name: null, text: "Climate", component: ClimateView };

/** What is and what will be, then why, then what to change, then how it is set up. */
const views: ViewTab[] = [
  climate,
  { name: "forecast", text: "Forecast", suits: anySpace },
  { name: "risk", text: "Risk", component: RiskView },
  { name: "patterns", text: "Patterns", component: PatternsView },
  { name: "what-if", text: "What if", component: WhatIfView },
  { name: "strategies", text: "Strategies", component: StrategiesView, suits: ({ kind }) => kind !== "case" },
  { name: "buffering", text: "Buffering", component: BufferingView, suits: ({ kind }) => kind === "case" },
  { name: "limits", text: "Limits", suits: anySpace },
  { name: "contents", text: "Contents", suits: anySpace },
];

/** All of a short record has full coverage, so nothing else would qualify its levels. */
function ShortRecord({ preset, record }: Period) {
  const length = record.to - record.from;
  if (preset !== "all" || length >= year / 2) return null;
  return <Notice>The record is only {formatDuration(length)} long, so it says nothing of the other seasons.</Notice>;
}

function Views({
  subject,
  latest,
  period,
  space,
}: {
  subject: Subject;
  latest: Reading;
  period: Period;
  space?: Space;
}) {
  const query = useQuery();
  const risk = useGet(`/v1/${subject.kind}/{id}/risk`, {
    path: { id: subject.id },
    query: { ...spanQuery(period), guideline: query.get("guideline"), units: units.value },
  });
  // The period's end moves only once an hour, and the levels must not lag behind the values above them.
  const sensors = space?.sensors ?? [subject.id];
  useRefresh((event) => event.type === "reading" && sensors.includes(event.sensor), 10, risk.reload);
  const { limitPeriods, chooser, error } = useGuideline(subject, period);
  const tabs = views.filter(({ suits }) => !suits || (space && isStaff() && suits(space)));
  const { name: chosen, component: View } = tabs.find(({ name }) => name === query.get("view")) ?? climate;
  return (
    <>
      <Tabs
        label="Views"
        tabs={tabs.map(({ name, text }) => ({
          text,
          href: href(pathOf(subject), { ...Object.fromEntries(query), view: name }),
          current: name === chosen,
        }))}
      />
      {View && <PeriodBar period={period}>{chosen !== "buffering" && chooser}</PeriodBar>}
      {error && <Notice kind="error">The guideline could not be loaded. {error}</Notice>}
      {View && chosen !== "strategies" && <ShortRecord {...period} />}
      {View && <DriftNotices risk={risk.data} />}
      {View && <View {...{ subject, latest, period, limitPeriods, risk, space }} />}
      {space && chosen === "forecast" && <WeatherOffer space={space} />}
      {chosen === "forecast" && <ForecastView subject={subject} latest={latest} />}
      {space && chosen === "limits" && (
        <Card title="Limits in force" subtitle="These raise an alert in this space.">
          <LimitsInForce space={space.id} saysIfLearning={false} />
        </Card>
      )}
      {space && chosen === "contents" && <Contents space={space} />}
    </>
  );
}

function Subtitle({ shown }: { shown: Space | Sensor }) {
  if ("kind" in shown) return <>{[sentenceCase(shown.kind), shown.materials.join(", ")].filter(Boolean).join(" · ")}</>;
  const facts = ["Sensor", shown.id !== shown.name && shown.id, shown.model].filter(Boolean);
  return (
    <div class="row">
      {facts.join(" · ")}
      <StateBadge state={shown.state} />
    </div>
  );
}

function NoReadings({ shown }: { shown: Space | Sensor }) {
  if (!isStaff()) return <EmptyCard title="No readings yet">There are none for the dates that you see.</EmptyCard>;
  const reason =
    "kind" in shown
      ? "Place a sensor here in the settings. With a start in the past, its earlier readings count too."
      : shown.state === "needs_model"
        ? "Its uplinks are kept, and are decoded once its model is chosen in the settings."
        : "They appear here with its first uplink.";
  return <EmptyCard title="No readings yet">{reason}</EmptyCard>;
}

function SubjectPage({ kind, id }: Subject) {
  const subject = { kind, id };
  const load = useGet(`/v1/${kind}/{id}`, { path: { id }, query: { units: units.value } });
  const allSpaces = useGet("/v1/spaces");
  const spaces = allSpaces.data?.spaces ?? [];
  const guideline = useQuery().get("guideline");
  const shown = load.data;
  const space = shown && "kind" in shown ? shown : undefined;
  const within = space ? spacesWithin(space.id, spaces) : [];
  const isParent = within.length > 0;
  const onlyHoldsOthers = space && isParent && !hasClimate(space.latest);
  const recorded = (onlyHoldsOthers ? within : shown ? [shown] : []).filter(({ latest }) => latest);
  const first = useFirstTime(recorded.map((one) => ({ kind, id: one.id })));
  const period = usePeriod(
    first.data ?? null,
    recorded.map(({ latest }) => latest),
  );
  const firstOnceKnown = first.loading ? { ...first, data: undefined } : first;
  const sensors = space?.sensors ?? [shown?.id];
  useRefresh((event) => event.type === "reading" && sensors.includes(event.sensor), 5, load.reload);
  useInterval(minute, load.reload);
  const asked = { ...(recorded.length > 0 && spanQuery(period)), units: units.value };
  const getCsv = () =>
    onlyHoldsOthers
      ? getFile("/v1/export", { query: { ...asked, space: [id], notes: true } })
      : getFile(`/v1/${kind}/{id}/readings`, { path: { id }, query: { ...asked, format: "csv", notes: true } });
  const exportCsv = async () => saveDatedFile(await getCsv(), asked);
  return (
    <>
      <PageHeader
        above={<Breadcrumbs parent={shown && parentOf(shown, spaces)} spaces={spaces} />}
        title={shown?.name ?? id}
        subtitle={shown && <Subtitle shown={shown} />}
        actions={
          shown && (
            <>
              {may("editor") && (
                <a class="button" href={href(`/admin${pathOf(subject)}`)}>
                  Settings
                </a>
              )}
              {!first.loading && recorded.length > 0 && <Button onClick={exportCsv}>Export CSV</Button>}
              {!first.loading && (shown.latest || isParent) && (
                <ReportButton subject={subject} span={asked} guideline={guideline} />
              )}
            </>
          )
        }
      />
      <Loaded load={load}>
        {(loaded) => {
          const { latest } = loaded;
          const alerts = <OpenAlerts of={space ? { space: id } : { sensor: id }} inline={!onlyHoldsOthers} />;
          if (onlyHoldsOthers)
            return (
              <>
                {alerts}
                <Contents space={space} />
                <Loaded load={firstOnceKnown}>
                  {() => <SitePeriod site={space} within={within} period={period} />}
                </Loaded>
              </>
            );
          if (space && !hasClimate(latest) && !allSpaces.data) return <Loaded load={allSpaces}>{() => null}</Loaded>;
          if (!latest)
            return (
              <>
                {alerts}
                <NoReadings shown={loaded} />
              </>
            );
          return (
            <>
              {alerts}
              <LatestValues latest={latest} />
              {space ? isStaff() && <SpaceLearning id={id} /> : <SensorLearning id={id} />}
              <Loaded load={firstOnceKnown}>{() => <Views {...{ subject, latest, period, space }} />}</Loaded>
            </>
          );
        }}
      </Loaded>
    </>
  );
}

export const SpacePage = ({ id }: PageProps) => <SubjectPage kind="spaces" id={id} />;
export const SensorPage = ({ id }: PageProps) => <SubjectPage kind="sensors" id={id} />;
