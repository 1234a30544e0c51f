import { useState } from "preact/hooks";
import { formatCount } from "../../lib/format";
import { href } from "../../lib/router";
import { isLimited, may } from "../../lib/session";
import { formatAgo } from "../../lib/time";
import type { Sensor } from "../../lib/types";
import { Input } from "../../ui/form";
import { Card } from "../../ui/layout";
import { searchRows } from "../../ui/search_box";
import { useShowMore } from "../../ui/show_more";
import { Empty, Loaded } from "../../ui/states";
import { Table } from "../../ui/table";
import { BulkButton } from "../bulk/dialog";
import { Site, useSite } from "../common/site";
import { Cell } from "../common/table_parts";
import { AdminLayout } from "../layout/admin_layout";
import { AddButton } from "./form";
import { formatBattery, formatClimate, SensorStateBadge } from "./summary";

function SensorList({ site }: { site: Site }) {
  const [search, setSearch] = useState("");
  const where = (sensor: Sensor) =>
    site
      .spacesOf(sensor.id)
      .map(({ name }) => name)
      .join(", ");
  const attentionRank = ({ state, doubt }: Sensor) =>
    Number(state === "needs_model" || state === "silent" || doubt !== null) - Number(state === "retired");
  const byAttention = [...site.sensors].sort((a, b) => attentionRank(b) - attentionRank(a));
  const [rows, more] = useShowMore(
    searchRows(byAttention, search, (sensor) => [sensor.id, sensor.model, where(sensor)]),
    50,
  );
  if (site.sensors.length === 0 && isLimited()) {
    return <Empty title="No sensors yet">Open one of your spaces, and place a sensor by the id on its label.</Empty>;
  }
  if (site.sensors.length === 0) {
    return (
      <Empty title="No sensors yet">
        <p>
          {may("admin") && (
            <>
              <a href="#/admin/guide">Connect your network server</a> or{" "}
            </>
          )}
          <a href="#/admin/import">import a logger’s file</a>.
        </p>
      </Empty>
    );
  }
  return (
    <>
      <Input
        label={`Search ${formatCount(site.sensors.length, "sensor")}`}
        type="search"
        value={search}
        onChange={setSearch}
        placeholder="Name, id, model or space"
      />
      <Table
        label="Sensors"
        rows={rows}
        rowKey={(sensor) => sensor.id}
        empty={<Empty title="No sensor matches" />}
        columns={[
          {
            title: "Sensor",
            cell: (sensor) => (
              <Cell detail={[sensor.name !== sensor.id && sensor.id, sensor.model].filter(Boolean).join(" · ")}>
                <a href={href(`/admin/sensors/${sensor.id}`)}>{sensor.name}</a>
              </Cell>
            ),
          },
          { title: "Space", wideOnly: true, cell: (sensor) => where(sensor) || "–" },
          {
            title: "Latest",
            wideOnly: true,
            cell: (sensor) => (
              <Cell detail={sensor.latest && formatAgo(sensor.latest.time)}>{formatClimate(sensor.latest)}</Cell>
            ),
          },
          { title: "Battery", wideOnly: true, cell: (sensor) => formatBattery(sensor.latest) },
          {
            title: "State",
            end: true,
            cell: (sensor) => <SensorStateBadge sensor={sensor} />,
          },
        ]}
      />
      {more}
    </>
  );
}

export function SensorsPage() {
  const load = useSite();
  const site = load.data;
  const actions = site && (
    <>
      <BulkButton
        offered={[...(may("admin") ? (["sensors"] as const) : []), "placements", "calibrations"]}
        onChange={load.reload}
      />
      {may("admin") && <AddButton />}
    </>
  );
  return (
    <AdminLayout actions={actions}>
      <Card>
        <Loaded load={load}>{(loaded) => <SensorList site={loaded} />}</Loaded>
      </Card>
    </AdminLayout>
  );
}
