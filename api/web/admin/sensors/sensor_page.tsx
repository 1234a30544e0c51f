import { useState } from "preact/hooks";
import { api } from "../../lib/api";
import { degreeKey, degrees, degreeSymbol, formatCount, formatDegrees, formatUnit } from "../../lib/format";
import { useGet } from "../../lib/load";
import { href, navigate, type PageProps } from "../../lib/router";
import { may } from "../../lib/session";
import { formatAgo, minute } from "../../lib/time";
import { FormButton } from "../../ui/dialog";
import { Checkbox, Input, Select, type Values } from "../../ui/form";
import { Card, Facts } from "../../ui/layout";
import { Empty, Loaded, Notice } from "../../ui/states";
import { Table } from "../../ui/table";
import { BulkButton } from "../bulk/dialog";
import { calibrationsTask, placementsTask, sensorsTask } from "../bulk/tasks";
import { Calibrations } from "./calibrations";
import { Cell, inUnitsOf, Collapsible, readSeconds } from "../common/fields";
import { FieldMapButton } from "./field_map";
import { AdminLayout } from "../layout/admin_layout";
import { Placements } from "../spaces/placements";
import { formatBattery, formatClimate, HealthCard, SensorStateBadge, UplinksCard } from "./health";
import { useSite, type SensorSettings, type Site } from "../common/site";

const chosenModel = (sensor?: SensorSettings) => (sensor?.model_set_by === "user" ? sensor.model : null);

function ModelField({ sensor }: { sensor?: SensorSettings }) {
  const load = useGet<{ models: { name: string; description: string }[] }>("/v1/models");
  const automatic = sensor?.field_map ? "Use the field map" : "As the network server says";
  return (
    <Loaded load={load}>
      {({ models }) => (
        <Select
          label="Model"
          name="model"
          initial={chosenModel(sensor)}
          hint={sensor && "A change decodes the kept uplinks again."}
          options={[["", automatic], ...models.map(({ name, description }) => [name, description] as const)]}
        />
      )}
    </Loaded>
  );
}

function AddButton() {
  const add = async (values: Values) => {
    const { id } = await api.post<SensorSettings>("/v1/sensors", {
      id: values.text("id"),
      name: values.text("name"),
      model: values.text("model"),
    });
    navigate(`/admin/sensors/${id}`);
  };
  return (
    <FormButton text="Add a sensor" title="Add a sensor" submit="Add" kind="primary" onSubmit={add}>
      <p class="muted">A sensor also appears by itself, with its first uplink or file.</p>
      <Input label="DevEUI or id" name="id" hint="16 hexadecimal digits, or a short id such as store-2." required />
      <Input label="Name" name="name" />
      <ModelField />
    </FormButton>
  );
}

function SensorList({ site }: { site: Site }) {
  const [search, setSearch] = useState("");
  const where = (sensor: SensorSettings) =>
    site
      .spacesOf(sensor.id)
      .map(({ name }) => name)
      .join(", ");
  const matches = (sensor: SensorSettings) =>
    [sensor.id, sensor.name, sensor.model, where(sensor)].join(" ").toLowerCase().includes(search.trim().toLowerCase());
  const attentionRank = ({ state }: SensorSettings) =>
    Number(state === "needs_model" || state === "silent") - Number(state === "retired");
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
        rows={site.sensors.filter(matches).sort((a, b) => attentionRank(b) - attentionRank(a))}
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
    </>
  );
}

export function SensorsPage() {
  const load = useSite();
  const site = load.data;
  const actions = site && (
    <>
      <BulkButton
        tasks={[...(may("admin") ? [sensorsTask(site)] : []), placementsTask(site), calibrationsTask(site)]}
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

interface SensorProps {
  sensor: SensorSettings;
  onChange: () => void;
}

function EditButton({ sensor, onChange }: SensorProps) {
  const save = async (values: Values) => {
    const [name, model] = [values.text("name"), values.text("model")];
    const interval = readSeconds(values, "interval", minute);
    // What is sent becomes the user's own setting, and may decode everything again.
    await api.patch(`/v1/sensors/${sensor.id}`, {
      ...(name !== sensor.name && { name }),
      ...(values.checked("model") && model !== chosenModel(sensor) && { model }),
      ...(interval !== sensor.sample_interval_s && { sample_interval_s: interval }),
      [degreeKey("temperature_accuracy")]: values.number("temperature_accuracy"),
      rh_accuracy_pct: values.number("rh_accuracy"),
      probe_on_cold_spot: values.checked("probe"),
      retired: values.checked("retired"),
    });
    onChange();
  };
  return (
    <FormButton text="Edit" title="Edit the sensor" submit="Save" onSubmit={save}>
      <Input label="Name" name="name" initial={sensor.name} />
      <ModelField sensor={sensor} />
      <div>
        <Checkbox
          label="Its external probe, if any, is on a cold surface"
          name="probe"
          initial={sensor.probe_on_cold_spot}
        />
        <Checkbox label="Retired: keep its history, and never alert" name="retired" initial={sensor.retired} />
      </div>
      <Collapsible>
        <div class="fields">
          <Input
            label={`Accuracy (± ${degreeSymbol()})`}
            name="temperature_accuracy"
            type="number"
            min={0}
            initial={degrees(sensor, "temperature_accuracy")}
          />
          <Input label="Accuracy (± %RH)" name="rh_accuracy" type="number" min={0} initial={sensor.rh_accuracy_pct} />
        </div>
        <Input
          label="Minutes between samples"
          name="interval"
          type="number"
          min={0}
          initial={inUnitsOf(minute, sensor.sample_interval_s)}
          hint="Only for uplinks that list several samples without their times."
        />
      </Collapsible>
    </FormButton>
  );
}

function DeleteSensorButton({ sensor }: { sensor: SensorSettings }) {
  const remove = async (values: Values) => {
    if (values.text("id")?.toLowerCase() !== sensor.id.toLowerCase()) throw new Error("That is not the sensor’s id.");
    await api.delete(`/v1/sensors/${sensor.id}`);
    navigate("/admin/sensors");
  };
  return (
    <FormButton
      text="Delete"
      title={`Delete ${sensor.name}?`}
      submit="Delete with all its readings"
      kind="quiet"
      danger
      onSubmit={remove}
    >
      <p>
        Its readings go too, also from the spaces that it was in. This cannot be undone. To keep them, edit the sensor
        and retire it instead.
      </p>
      <Input label={`Type ${sensor.id} to confirm`} name="id" required />
    </FormButton>
  );
}

function SettingsCard({ sensor, onChange }: SensorProps) {
  return (
    <Card title="Settings">
      <Facts
        facts={[
          ["State", <SensorStateBadge sensor={sensor} />],
          ["Latest reading", formatClimate(sensor.latest)],
          ["Model", sensor.field_map ? "By its field map" : (sensor.model ?? "–")],
          ["External probe", sensor.probe_on_cold_spot ? "Counts as a cold spot" : "Measures something else"],
          ["Temperature accuracy", formatDegrees(degrees(sensor, "temperature_accuracy"))],
          ["RH accuracy", formatUnit(sensor.rh_accuracy_pct, "%RH", 1)],
        ]}
      />
      {may("admin") && (
        <div class="row">
          <EditButton sensor={sensor} onChange={onChange} />
          <FieldMapButton sensor={sensor} onChange={onChange} />
          <DeleteSensorButton sensor={sensor} />
        </div>
      )}
    </Card>
  );
}

export function SensorPage({ id }: PageProps) {
  const load = useSite();
  const sensor = load.data?.sensors.find((one) => one.id.toLowerCase() === id.toLowerCase());
  const decoding = JSON.stringify([sensor?.model, sensor?.field_map, sensor?.sample_interval_s]);
  return (
    <AdminLayout
      title={sensor?.name ?? id}
      subtitle={sensor?.name !== sensor?.id && sensor?.id}
      actions={
        sensor && (
          <a class="button" href={href(`/sensors/${id}`)}>
            Charts, notes and exclusions
          </a>
        )
      }
    >
      <Loaded load={load}>
        {(site) =>
          sensor ? (
            <>
              {sensor.state === "needs_model" && (
                <Notice kind="warning">
                  Dewline cannot read this sensor’s uplinks yet, but keeps them. Once an admin chooses its model under
                  Edit, or maps its fields, they all become readings.
                </Notice>
              )}
              <div class="columns">
                <SettingsCard sensor={sensor} onChange={load.reload} />
                <HealthCard key={decoding} sensor={sensor.id} />
              </div>
              <Placements site={site} sensor={sensor.id} onChange={load.reload} />
              <Calibrations sensor={sensor.id} />
              <UplinksCard key={decoding} sensor={sensor.id} />
            </>
          ) : (
            <Empty title="There is no such sensor" />
          )
        }
      </Loaded>
    </AdminLayout>
  );
}
