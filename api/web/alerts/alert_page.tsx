import { spanQuery } from "../charts/period";
import { sentenceCase, withNonBreakingUnits } from "../lib/format";
import { href, type PageProps } from "../lib/router";
import { may, seesSensors } from "../lib/session";
import type { Subject } from "../lib/subject";
import { day, formatTime, hour, now, seconds } from "../lib/time";
import type { Alert } from "../lib/types";
import { ClimateCharts } from "../subject/climate_charts";
import { Card, PageHeader } from "../ui/layout";
import { Loaded } from "../ui/states";
import { AlertActions } from "./actions";
import { SeverityBadge, shortTitleOf, statusOf } from "./alert_parts";
import { alertKinds } from "./kinds";
import { useAlert } from "./load";

function AlertClimate({ alert }: { alert: Alert }) {
  const sensor = seesSensors() && alert.sensor;
  const id = sensor || alert.space;
  if (!id) return null;
  const subject: Subject = { kind: sensor ? "sensors" : "spaces", id };
  const end = Math.min(now(), alert.resolved_at ? seconds(alert.resolved_at) + day : Infinity);
  const span = { from: seconds(alert.since) - 2 * day, to: Math.ceil(end / hour) * hour };
  const mark = {
    from: seconds(alert.since),
    to: seconds(alert.resolved_at ?? span.to),
    label: "Alert",
    text: alert.title,
  };
  const link = (path: string, text: string) => (
    <a class="button small" href={href(path, spanQuery(span))}>
      {text}
    </a>
  );
  return (
    <Card
      title="The climate around it"
      actions={
        <>
          {alert.space && link(`/spaces/${alert.space}`, "Open the space")}
          {sensor && link(`/sensors/${sensor}`, "Open the sensor")}
        </>
      }
    >
      <ClimateCharts
        subject={subject}
        span={span}
        marks={[mark]}
        withBattery={alertKinds[alert.kind].charts === "withBattery"}
      />
    </Card>
  );
}

export function AlertPage({ id }: PageProps) {
  const load = useAlert(id);
  const shown = load.data;
  return (
    <>
      <PageHeader
        above={<a href="#/alerts">Alerts</a>}
        title={shown ? shortTitleOf(shown) : `Alert ${id}`}
        subtitle={
          shown && (
            <div class="row">
              <SeverityBadge alert={shown} />
              {shown.place} · {statusOf(shown)}
            </div>
          )
        }
        actions={shown && <AlertActions alert={shown} />}
      />
      <Loaded load={load}>
        {(alert) => (
          <>
            <div class="columns">
              <Card title="What happened">
                <p>{withNonBreakingUnits(alert.summary)}</p>
                <h3>What to do</h3>
                <p>{alert.advice}</p>
                {alertKinds[alert.kind].settingsLink && alert.sensor && may("admin") && (
                  <p>
                    <a href={href(`/admin/sensors/${alert.sensor}`)}>{alertKinds[alert.kind].settingsLink}</a>
                  </p>
                )}
              </Card>
              <Card title="History">
                <ol class="timeline">
                  {alert.history?.map(({ time, event, note }) => (
                    <li>
                      <strong>{sentenceCase(event)}</strong> <span class="muted small">{formatTime(time)}</span>
                      {note && <p>{note}</p>}
                    </li>
                  ))}
                </ol>
              </Card>
            </div>
            {alertKinds[alert.kind].charts !== "none" && <AlertClimate alert={alert} />}
          </>
        )}
      </Loaded>
    </>
  );
}
