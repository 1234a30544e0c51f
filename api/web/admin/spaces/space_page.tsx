import { api } from "../../lib/api";
import { formatNumber, formatUnit, sentenceCase } from "../../lib/format";
import { useGet } from "../../lib/load";
import { href, navigate, type PageProps } from "../../lib/router";
import { may } from "../../lib/session";
import { FormButton } from "../../ui/dialog";
import { Input, Select, type Values } from "../../ui/form";
import { Card, Facts } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { Table } from "../../ui/table";
import { AppliedGuidelines } from "../guidelines/applied";
import { BulkButton } from "../bulk/dialog";
import { placementsTask, spacesTask } from "../bulk/tasks";
import { CheckboxGroup, DeleteButton, Collapsible } from "../common/fields";
import { AdminLayout } from "../layout/admin_layout";
import { Placements } from "./placements";
import { useSite, type Site, type SpaceSettings } from "../common/site";

const useMaterials = () => useGet<{ materials: { name: string; title: string }[] }>("/v1/materials");

function SpaceButton({ site, space, onSaved }: { site: Site; space?: SpaceSettings; onSaved: (id: string) => void }) {
  const materials = useMaterials().data?.materials;
  const save = async (values: Values) => {
    const settings = {
      name: values.text("name"),
      kind: values.text("kind"),
      parent: values.text("parent"),
      materials: materials && values.all("materials"),
      temperature_factor: values.number("temperature_factor"),
      light_budget_lux_hours: values.number("light_budget"),
    };
    const saved = await (space
      ? api.patch<SpaceSettings>(`/v1/spaces/${space.id}`, settings)
      : api.post<SpaceSettings>("/v1/spaces", { id: values.text("id"), ...settings }));
    onSaved(saved.id);
  };
  return (
    <FormButton
      text={space ? "Edit" : "Add a space"}
      title={space ? "Edit the space" : "Add a space"}
      submit={space ? "Save" : "Add"}
      kind={space ? undefined : "primary"}
      onSubmit={save}
    >
      <Input label="Name" name="name" initial={space?.name} required />
      <div class="fields">
        <Select
          label="Kind"
          name="kind"
          initial={space?.kind ?? "room"}
          options={[
            ["site", "Site"],
            ["room", "Room"],
            ["case", "Case"],
          ]}
        />
        <Select
          label="Inside"
          name="parent"
          initial={space?.parent}
          options={[["", "Nothing"], ...site.spaceOptions.filter(([id]) => id !== space?.id)]}
        />
      </div>
      {materials && (
        <CheckboxGroup
          label="Materials kept here"
          name="materials"
          hint="They decide which risks count. With none ticked, the space around it decides."
          options={materials.map(({ name, title }) => [name, title])}
          initial={space?.materials}
        />
      )}
      <Collapsible>
        {!space && <Input label="Id" name="id" hint="For addresses and files. By default it is made from the name." />}
        <Input
          label="Temperature factor of the coldest wall"
          name="temperature_factor"
          type="number"
          min={0}
          max={1}
          initial={space?.temperature_factor}
          hint="From 0 (as cold as outdoors) to 1 (as warm as the room). It needs an outdoor sensor."
        />
        <Input
          label="Light budget (lux hours a year)"
          name="light_budget"
          type="number"
          min={1}
          initial={space?.light_budget_lux_hours}
          hint="By default the materials choose it."
        />
      </Collapsible>
    </FormButton>
  );
}

export function SpacesPage() {
  const load = useSite();
  const actions = load.data && (
    <>
      <BulkButton tasks={[spacesTask(load.data), placementsTask(load.data)]} onChange={load.reload} />
      <SpaceButton site={load.data} onSaved={(id) => navigate(`/admin/spaces/${id}`)} />
    </>
  );
  return (
    <AdminLayout actions={actions}>
      <Card>
        <Loaded load={load}>
          {(site) => (
            <Table
              label="Spaces"
              rows={site.spaces}
              rowKey={(space) => space.id}
              empty={
                <Empty title="No spaces yet">
                  Add a room and place a sensor in it. Its history then runs on when the sensor is replaced.
                </Empty>
              }
              columns={[
                {
                  title: "Space",
                  cell: (space) => (
                    <div class="inside" style={{ "--depth": space.depth }}>
                      <a href={href(`/admin/spaces/${space.id}`)}>{space.name}</a>
                    </div>
                  ),
                },
                { title: "Kind", wideOnly: true, cell: (space) => sentenceCase(space.kind) },
                {
                  title: "Materials",
                  wideOnly: true,
                  cell: (space) => sentenceCase(space.materials.join(", ")) || "–",
                },
                { title: "Sensors", cell: (space) => space.sensors.map(site.sensorName).join(", ") || "–" },
              ]}
            />
          )}
        </Loaded>
      </Card>
    </AdminLayout>
  );
}

function SettingsCard({ site, space, onChange }: { site: Site; space: SpaceSettings; onChange: () => void }) {
  const actions = (
    <>
      {may("admin") && (
        <DeleteButton what={space.name} path={`/v1/spaces/${space.id}`} onDone={() => navigate("/admin/spaces")}>
          Its placements, guidelines, notes and exclusions go with it. Its sensors keep their readings.
        </DeleteButton>
      )}
      <SpaceButton site={site} space={space} onSaved={onChange} />
    </>
  );
  return (
    <Card title="Settings" actions={actions}>
      <Facts
        facts={[
          [
            "Inside",
            space.parent ? <a href={href(`/admin/spaces/${space.parent}`)}>{site.spaceName(space.parent)}</a> : "–",
          ],
          ["Materials", sentenceCase(space.materials.join(", ")) || (space.parent ? "As in the space around it" : "–")],
          ["Coldest wall’s temperature factor", formatNumber(space.temperature_factor, 2)],
          ["Light budget for a year", formatUnit(space.light_budget_lux_hours, "lux hours")],
        ]}
      />
    </Card>
  );
}

export function SpacePage({ id }: PageProps) {
  const load = useSite();
  const space = load.data?.spaces.find((one) => one.id === id);
  return (
    <AdminLayout
      title={space?.name ?? id}
      subtitle={space && sentenceCase(space.kind)}
      actions={
        space && (
          <a class="button" href={href(`/spaces/${id}`)}>
            Charts, notes and exclusions
          </a>
        )
      }
    >
      <Loaded load={load}>
        {(site) =>
          space ? (
            <>
              <Placements site={site} space={id} onChange={load.reload} />
              <AppliedGuidelines key={space.parent} space={id} />
              <SettingsCard site={site} space={space} onChange={load.reload} />
            </>
          ) : (
            <Empty title="There is no such space" />
          )
        }
      </Loaded>
    </AdminLayout>
  );
}
