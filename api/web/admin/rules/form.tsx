import { useState } from "preact/hooks";
import { api } from "../../lib/api";
import { degreeKey, degreeSymbol, isKnown, sentenceCase, type Figure } from "../../lib/format";
import { useGet } from "../../lib/load";
import { units } from "../../lib/preferences";
import { formatDuration, minute } from "../../lib/time";
import { FormButton } from "../../ui/dialog";
import { Checkbox, Input, Select, type Options, type Values } from "../../ui/form";
import { Badge, Card } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { Table, type Column } from "../../ui/table";
import {
  actionsColumn,
  Cell,
  DeleteButton,
  inUnitsOf,
  Collapsible,
  addOrEditProps,
  readSeconds,
} from "../common/fields";
import { AdminLayout } from "../layout/admin_layout";
import { quantityOptions, quantityTitle, useSite, type Site } from "../common/site";

interface KindInfo {
  title: string;
  /** The labels of the limits that it takes. */
  min?: string;
  max?: string;
  /** What raises it when it has no limit. */
  when?: string;
  followsClock?: boolean;
}

const kinds = {
  band: { title: "Outside limits", min: "Below", max: "Above", when: "Beyond the space’s guideline" },
  swing: { title: "Daily swing", max: "Swing over", when: "Beyond the space’s guideline" },
  mold: { title: "Mold", min: "Germination within" },
  condensation: { title: "Condensation", min: "Dew point margin under" },
  corrosion: { title: "Corrosion", max: "Humidity over" },
  light: { title: "Light dose", max: "The year’s dose over", when: "Beyond the space’s budget" },
  leak: { title: "Leak", when: "A sensor is wet" },
  silent: { title: "Silent sensor", when: "Four reports are missed", followsClock: true },
  needs_model: { title: "Sensor needs a model", when: "Its uplinks give no readings", followsClock: true },
  battery: { title: "Battery", min: "Under", when: "The voltage has dropped" },
  calibration_due: { title: "Calibration due", min: "Due within", followsClock: true },
} satisfies Record<string, KindInfo>;
type Kind = keyof typeof kinds;

interface Rule {
  id?: number;
  kind: Kind;
  quantity?: string | null;
  sensor?: string | null;
  space?: string | null;
  subtree?: boolean;
  enabled?: boolean | null;
  severity?: string | null;
  min?: Figure;
  max?: Figure;
  hysteresis?: Figure;
  hold_s?: number | null;
  clear_s?: number | null;
}

function quantitiesFor(kind: Kind): Options {
  if (kind === "battery") return quantityOptions("battery_pct", "battery_v");
  if (kind !== "band" && kind !== "swing") return [];
  const temperatures = ["temperature", "dew_point", "surface_temperature", "probe_temperature"].map(degreeKey);
  return quantityOptions("rh_pct", ...temperatures, "surface_rh_pct", "lux", "uv_uw_lm", "co2_ppm");
}

function unitOf({ kind, quantity }: Rule): string {
  const byKind: Partial<Record<Kind, string>> = {
    mold: "days",
    calibration_due: "days",
    corrosion: "%RH",
    light: "lux hours",
    condensation: degreeSymbol(),
  };
  const byQuantity: Record<string, string> = {
    rh_pct: "%RH",
    surface_rh_pct: "%RH",
    battery_pct: "%",
    battery_v: "V",
    lux: "lx",
    uv_uw_lm: "µW/lm",
    co2_ppm: "ppm",
  };
  return byKind[kind] ?? byQuantity[quantity ?? ""] ?? (/_[cf]$/.test(quantity ?? "") ? degreeSymbol() : "");
}

function describe(rule: Rule): string {
  const info: KindInfo = kinds[rule.kind];
  const limit = (label?: string, figure?: Figure) =>
    label && isKnown(figure) && `${label} ${figure}\u00a0${unitOf(rule)}`;
  const limits = [
    limit(info.min, rule.min),
    limit(isKnown(rule.min) ? info.max?.toLowerCase() : info.max, rule.max),
  ].filter(Boolean);
  const when = limits.join(" or ") || (rule.id ? "As usual" : (info.when ?? ""));
  if (rule.id && rule.hold_s === 0) return `${when}, at once`;
  return rule.hold_s ? `${when}, for ${formatDuration(rule.hold_s)}` : when;
}

function ScopeFields({ site }: { site: Site }) {
  const [scope, setScope] = useState("");
  return (
    <div class="fields">
      <Select
        label="For"
        value={scope}
        onChange={setScope}
        options={[
          ["", "Everything"],
          ["space", "A space"],
          ["sensor", "A sensor"],
        ]}
      />
      {scope && (
        <Select
          key={scope}
          label={sentenceCase(scope)}
          name={scope}
          options={scope === "space" ? site.spaceOptions : site.sensorOptions}
          required
        />
      )}
    </div>
  );
}

function SettingFields({ rule }: { rule: Rule }) {
  const info: KindInfo = kinds[rule.kind];
  const withUnit = (label: string) => (unitOf(rule) ? `${label} (${unitOf(rule)})` : label);
  const takesLimits = quantitiesFor(rule.kind).length === 0 || !!rule.quantity;
  return (
    <>
      {takesLimits && (info.min ?? info.max) && (
        <div class="fields">
          {info.min && <Input label={withUnit(info.min)} name="min" type="number" initial={rule.min} />}
          {info.max && <Input label={withUnit(info.max)} name="max" type="number" initial={rule.max} />}
        </div>
      )}
      <div class="fields">
        {rule.kind !== "calibration_due" && (
          <Input
            label="For at least (minutes)"
            name="hold"
            type="number"
            min={0}
            initial={inUnitsOf(minute, rule.hold_s)}
          />
        )}
        <Select
          label="Severity"
          name="severity"
          initial={rule.severity}
          options={[
            ["", "As usual"],
            ["info", "Info"],
            ["warning", "Warning"],
            ["critical", "Critical"],
          ]}
        />
      </div>
      <p class="hint">What you leave empty stays as a wider rule, or the default, has it.</p>
      <Checkbox label="Switch this alert off here" name="off" initial={rule.enabled === false} />
      <Collapsible>
        <Checkbox
          label="A space’s rule also holds in the spaces within it"
          name="subtree"
          initial={rule.space ? rule.subtree : true}
        />
        {!info.followsClock && (
          <div class="fields">
            {takesLimits && rule.kind !== "leak" && (
              <Input
                label={withUnit("Clear when back by")}
                name="hysteresis"
                type="number"
                min={0}
                initial={rule.hysteresis}
              />
            )}
            <Input
              label="Clear for (minutes)"
              name="clear"
              type="number"
              min={0}
              initial={inUnitsOf(minute, rule.clear_s)}
            />
          </div>
        )}
      </Collapsible>
    </>
  );
}

function NewRuleFields({ site }: { site: Site }) {
  const [rule, setRule] = useState<Rule>({ kind: "band", quantity: "rh_pct" });
  const choose = (kind: Kind) => setRule({ kind, quantity: quantitiesFor(kind)[0]?.[0] });
  return (
    <>
      <div class="fields">
        <Select
          label="Alert"
          name="kind"
          value={rule.kind}
          onChange={(kind) => choose(kind as Kind)}
          options={Object.entries(kinds).map(([kind, { title }]) => [kind, title])}
        />
        {rule.quantity && (
          <Select
            label="Quantity"
            name="quantity"
            value={rule.quantity}
            onChange={(quantity) => setRule({ ...rule, quantity })}
            options={quantitiesFor(rule.kind)}
          />
        )}
      </div>
      <ScopeFields site={site} />
      <SettingFields key={rule.kind} rule={rule} />
    </>
  );
}

function RuleButton({ site, rule, onChange }: { site: Site; rule?: Rule; onChange: () => void }) {
  const save = async (values: Values) => {
    const settings = {
      enabled: !values.checked("off"),
      severity: values.text("severity"),
      min: values.number("min"),
      max: values.number("max"),
      hysteresis: values.number("hysteresis"),
      hold_s: readSeconds(values, "hold", minute),
      clear_s: readSeconds(values, "clear", minute),
      subtree: values.checked("subtree") && !!(rule?.space ?? values.text("space")),
    };
    const identity = Object.fromEntries(
      ["kind", "quantity", "sensor", "space"].map((name) => [name, values.text(name)]),
    );
    const query = { units: units.value };
    await (rule
      ? api.patch(`/v1/alert-rules/${rule.id}`, settings, query)
      : api.post("/v1/alert-rules", { ...identity, ...settings }, query));
    onChange();
  };
  return (
    <FormButton
      {...addOrEditProps(rule, "Add a rule")}
      title={rule ? `Edit the rule: ${kinds[rule.kind].title}` : "Add a rule"}
      onSubmit={save}
    >
      {rule ? <SettingFields rule={rule} /> : <NewRuleFields site={site} />}
    </FormButton>
  );
}

function scopeOf(site: Site, { sensor, space, subtree }: Rule): string {
  if (space) return site.spaceName(space) + (subtree ? " and within" : "");
  return sensor ? `Sensor ${site.sensorName(sensor)}` : "Everything";
}

const titleOf = (rule: Rule) =>
  rule.quantity && rule.kind !== "battery"
    ? `${kinds[rule.kind].title}: ${quantityTitle(rule.quantity)}`
    : kinds[rule.kind].title;

const settingColumns: Column<Rule>[] = [
  {
    title: "When",
    cell: (rule) =>
      rule.enabled === false ? (
        <Badge tone="unknown">{rule.id ? "Off" : "Off until you add a rule"}</Badge>
      ) : (
        describe(rule)
      ),
  },
  { title: "Severity", wideOnly: true, cell: (rule) => sentenceCase(rule.severity ?? "as usual") },
];

export function RulesPage() {
  const load = useGet<{ rules: Rule[]; defaults: Rule[] }>("/v1/alert-rules", { units: units.value });
  const siteLoad = useSite();
  const cards = (site: Site, rules: Rule[], defaults: Rule[]) => (
    <>
      <Card
        title="Your rules"
        subtitle="The narrowest one wins: a sensor’s, then its space’s, then one for everything."
      >
        <Table
          label="Your rules"
          rows={rules}
          rowKey={(rule) => rule.id ?? 0}
          empty={
            <Empty title="None, and none are needed">
              Add one to watch a freezer, to change a limit, or to switch an alert off in one room.
            </Empty>
          }
          columns={[
            { title: "Alert", cell: (rule) => <Cell detail={scopeOf(site, rule)}>{titleOf(rule)}</Cell> },
            ...settingColumns,
            actionsColumn((rule: Rule) => (
              <>
                <RuleButton site={site} rule={rule} onChange={load.reload} />
                <DeleteButton what="this rule" path={`/v1/alert-rules/${rule.id}`} onDone={load.reload}>
                  A wider rule, or the default, holds again.
                </DeleteButton>
              </>
            )),
          ]}
        />
      </Card>
      <Card title="Defaults" subtitle="They hold for every sensor and space.">
        <Table
          label="Default rules"
          rows={defaults.filter(({ kind }) => kind in kinds)}
          columns={[{ title: "Alert", cell: titleOf }, ...settingColumns]}
        />
      </Card>
    </>
  );
  return (
    <AdminLayout actions={siteLoad.data && <RuleButton site={siteLoad.data} onChange={load.reload} />}>
      <Loaded load={siteLoad}>
        {(site) => <Loaded load={load}>{({ rules, defaults }) => cards(site, rules, defaults)}</Loaded>}
      </Loaded>
    </AdminLayout>
  );
}
