import { useState } from "preact/hooks";
import { fileOf, getResponse } from "../../lib/api";
import { saveDatedFile } from "../../lib/files";
import { formatNumber } from "../../lib/format";
import { entriesOf } from "../../lib/objects";
import { units } from "../../lib/preferences";
import { FieldError } from "../../lib/problem";
import { isLimited } from "../../lib/session";
import { day, fromInput, fromWallClock, iso } from "../../lib/time";
import { Checkbox, Form, Input, Select } from "../../ui/form";
import { Card } from "../../ui/layout";
import { Loaded } from "../../ui/states";
import { Values } from "../../ui/values";
import { CheckboxGroup } from "../common/fields";
import { Site, useSite } from "../common/site";
import { AdminLayout } from "../layout/admin_layout";

const formats = {
  xlsx: "Excel workbook",
  csv: "CSV",
  "csv comma": "CSV with decimal commas",
  sqlite: "SQLite database",
};

function ExportForm({ site }: { site: Site }) {
  const [of, setOf] = useState(isLimited() ? "space" : "all");
  const [isCsv, setCsv] = useState(false);
  const [megabytes, setMegabytes] = useState<number>();
  const save = async (values: Values) => {
    if (of !== "all" && values.all(of).length === 0) throw new FieldError(of, `Tick at least one ${of}.`);
    const format = values.choice("format", formats);
    const lastDay = values.text("last");
    const to = lastDay && iso(fromWallClock(Date.parse(lastDay) + day * 1000));
    const from = fromInput(values.raw("first"));
    const response = await getResponse("/v1/export", {
      query: {
        ...(format === "csv comma" ? { format: "csv", decimal: "comma" } : { format }),
        notes: values.checked("notes") || null,
        sensor: values.all("sensor"),
        space: values.all("space"),
        from,
        to,
        every: values.text("every"),
        units: units.value,
      },
    });
    const showProgress = (bytes: number) => setMegabytes(Math.floor(bytes / 1e5) / 10);
    const file = await fileOf(response, showProgress).finally(() => setMegabytes(undefined));
    saveDatedFile(file, { from, to });
  };
  return (
    <Form submit="Download" onSubmit={save}>
      <Select
        label="Readings of"
        value={of}
        onChange={setOf}
        options={[
          ...(isLimited() ? [] : [["all", "All sensors"] as const]),
          ["sensor", "Some sensors"],
          ["space", "Some spaces"],
        ]}
      />
      {of !== "all" && (
        <CheckboxGroup
          key={of}
          label={`Which ${of}s`}
          name={of}
          options={of === "sensor" ? site.sensorOptions : site.spaceChoices}
        />
      )}
      <div class="fields">
        <Input label="First day" name="first" field="from" type="date" hint="If empty, from the start." />
        <Input label="Last day" name="last" field="to" type="date" hint="If empty, until now." />
      </div>
      <div class="columns period">
        <Select
          label="Detail"
          name="every"
          options={[
            ["", "Every reading"],
            ["1h", "Hourly figures"],
            ["1d", "Daily figures"],
            ["1mo", "Monthly figures"],
          ]}
        />
        <Select
          label="Format"
          name="format"
          options={entriesOf(formats)}
          onChange={(format) => setCsv(format.startsWith("csv"))}
        />
      </div>
      {isCsv && <Checkbox label="With columns for sensors, exclusions and notes" name="notes" initial />}
      {megabytes !== undefined && <p class="muted">{formatNumber(megabytes, 1)} MB so far</p>}
    </Form>
  );
}

export function ExportPage() {
  const load = useSite();
  return (
    <AdminLayout>
      <div class="prose">
        <Card>
          <Loaded load={load}>{(site) => <ExportForm site={site} />}</Loaded>
        </Card>
      </div>
    </AdminLayout>
  );
}
