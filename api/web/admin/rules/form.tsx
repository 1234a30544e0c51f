import { useState } from "preact/hooks";
import { alertKinds, type AlertKind, type AlertKindInfo } from "../../alerts/kinds";
import { api } from "../../lib/api";
import { degreeKey, degreeSymbol, sentenceCase, type Figure } from "../../lib/format";
import { units } from "../../lib/preferences";
import { quantityOptions } from "../../lib/quantities";
import { minute } from "../../lib/time";
import { FormButton } from "../../ui/dialog";
import { Checkbox, Input, Select, type Options } from "../../ui/form";
import { Values } from "../../ui/values";
import { addOrEditProps } from "../common/buttons";
import { Collapsible } from "../common/collapsible";
import { inUnitsOf, readSeconds } from "../common/fields";
import { Site } from "../common/site";

export interface Rule {
  id?: number;
  kind: AlertKind;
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

function quantitiesFor(kind: AlertKind): Options {
  if (kind === "battery") return quantityOptions("battery_pct", "battery_v");
  if (kind !== "band" && kind !== "swing") return [];
  const temperatures = ["temperature", "dew_point", "surface_temperature", "probe_temperature"].map(degreeKey);
  return quantityOptions("rh_pct", ...temperatures, "surface_rh_pct", "lux", "uv_uw_lm", "co2_ppm");
}

export function unitOf({ kind, quantity }: Rule): string {
  const byKind: Partial<Record<AlertKind, string>> = {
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
  const info: AlertKindInfo = alertKinds[rule.kind];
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
  const choose = (kind: AlertKind) => setRule({ kind, quantity: quantitiesFor(kind)[0]?.[0] });
  return (
    <>
      <div class="fields">
        <Select
          label="Alert"
          name="kind"
          value={rule.kind}
          onChange={(kind) => choose(kind as AlertKind)}
          options={Object.entries(alertKinds).map(([kind, { title }]) => [kind, title])}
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

export function RuleButton({ site, rule, onChange }: { site: Site; rule?: Rule; onChange: () => void }) {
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
      title={rule ? `Edit the rule: ${alertKinds[rule.kind].title}` : "Add a rule"}
      onSubmit={save}
    >
      {rule ? <SettingFields rule={rule} /> : <NewRuleFields site={site} />}
    </FormButton>
  );
}
