import { useState } from "preact/hooks";
import { formatCount, sentenceCase } from "../../lib/format";
import { href, navigate } from "../../lib/router";
import { Input } from "../../ui/form";
import { Card } from "../../ui/layout";
import { searchRows } from "../../ui/search_box";
import { useShowMore } from "../../ui/show_more";
import { Empty, Loaded } from "../../ui/states";
import { Table } from "../../ui/table";
import { BulkButton } from "../bulk/dialog";
import { useSite, type Site } from "../common/site";
import { AdminLayout } from "../layout/admin_layout";
import { SpaceButton } from "./form";

function SpaceList({ site }: { site: Site }) {
  const [search, setSearch] = useState("");
  const found = searchRows(site.spaces, search, ({ id, label, sensors }) => [
    id,
    label,
    ...sensors.map(site.sensorName),
  ]);
  const [rows, more] = useShowMore(found, 100);
  const showsTree = !search.trim();
  if (site.spaces.length === 0) {
    return (
      <Empty title="No spaces yet">
        Add a room and place a sensor in it. Its history then runs on when the sensor is replaced.
      </Empty>
    );
  }
  return (
    <>
      <Input
        label={`Search ${formatCount(site.spaces.length, "space")}`}
        type="search"
        value={search}
        onChange={setSearch}
        placeholder="Name, id or sensor"
      />
      <Table
        label="Spaces"
        rows={rows}
        rowKey={(space) => space.id}
        empty={<Empty title="No space matches" />}
        columns={[
          {
            title: "Space",
            cell: (space) => (
              <div class="inside" style={{ "--depth": showsTree ? space.depth : 0 }}>
                <a href={href(`/admin/spaces/${space.id}`)}>{showsTree ? space.name : space.label}</a>
              </div>
            ),
          },
          { title: "Kind", wideOnly: true, cell: (space) => sentenceCase(space.kind) },
          { title: "Materials", wideOnly: true, cell: (space) => sentenceCase(space.materials.join(", ")) || "–" },
          { title: "Sensors", cell: (space) => space.sensors.map(site.sensorName).join(", ") || "–" },
        ]}
      />
      {more}
    </>
  );
}

export function SpacesPage() {
  const load = useSite();
  const actions = load.data && (
    <>
      <BulkButton offered={["spaces", "placements"]} onChange={load.reload} />
      <SpaceButton site={load.data} onSaved={(id) => navigate(`/admin/spaces/${id}`)} />
    </>
  );
  return (
    <AdminLayout actions={actions}>
      <Card>
        <Loaded load={load}>{(site) => <SpaceList site={site} />}</Loaded>
      </Card>
    </AdminLayout>
  );
}
