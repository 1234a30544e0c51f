import { useState } from "preact/hooks";
import { alertKinds } from "../../alerts/kinds";
import { api } from "../../lib/api";
import { sentenceCase } from "../../lib/format";
import { entriesOf } from "../../lib/objects";
import { units } from "../../lib/preferences";
import { quantityOptions, quantityUnit } from "../../lib/quantities";
import { minute } from "../../lib/time";
import type { AlertKind, AlertRule, AlertRuleSettings, Severity } from "../../lib/types";
import { FormButton } from "../../ui/dialog";
import { Checkbox, Input, Select } from "../../ui/form";
import { Values } from "../../ui/values";
import { addOrEditProps } from "../common/buttons";
import { Collapsible } from "../common/collapsible";
import { DurationField, readSeconds } from "../common/fields";
import { Site } from "../common/site";

/** A stored rule, a default, or one that is being entered. */
export type Rule = AlertRuleSettings & { kind: AlertKind };

const severityTitles: Record<Severity, string> = { info: "Info", warning: "Warning", critical: "Critical" };

const quantitiesFor = (kind: AlertKind) => quantityOptions(alertKinds[kind].quantities ?? []);

export const unitOf = ({ kind, quantity }: Rule): string => alertKinds[kind].unit?.() ?? quantityUnit(quantity);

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
  const info = alertKinds[rule.kind];
  const withUnit = (label: string) => (unitOf(rule) ? `${label} (${unitOf(rule)})` : label);
  const takesLimits = !info.quantities || !!rule.quantity;
  const takes = (setting: keyof Rule) => !info.lacks?.some((lacking) => lacking === setting);
  return (
    <>
      {takesLimits && (info.min ?? info.max) && (
        <div class="fields">
          {info.min && <Input label={withUnit(info.min)} name="min" type="number" initial={rule.min} />}
          {info.max && <Input label={withUnit(info.max)} name="max" type="number" initial={rule.max} />}
        </div>
      )}
      <div class="fields">
        {takes("hold_s") && (
          <DurationField label="For at least (minutes)" name="hold" unit={minute} initialSeconds={rule.hold_s} />
        )}
        <Select
          label="Severity"
          name="severity"
          initial={rule.severity}
          options={[["", "As usual"], ...entriesOf(severityTitles)]}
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
        {takes("clear_s") && (
          <div class="fields">
            {takesLimits && takes("hysteresis") && (
              <Input
                label={withUnit("Clear when back by")}
                name="hysteresis"
                type="number"
                min={0}
                initial={rule.hysteresis}
              />
            )}
            <DurationField label="Clear for (minutes)" name="clear" unit={minute} initialSeconds={rule.clear_s} />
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
          onChange={choose}
          options={entriesOf(alertKinds)
            .filter(([, { hasNoRules }]) => !hasNoRules)
            .map(([kind, { title }]) => [kind, title])}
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

export function RuleButton({ site, rule, onChange }: { site: Site; rule?: AlertRule; onChange: () => void }) {
  const save = async (values: Values) => {
    const settings = {
      enabled: !values.checked("off"),
      severity: values.optionalChoice("severity", severityTitles),
      min: values.number("min"),
      max: values.number("max"),
      hysteresis: values.number("hysteresis"),
      hold_s: readSeconds(values, "hold", minute),
      clear_s: readSeconds(values, "clear", minute),
      subtree: values.checked("subtree") && !!(rule?.space ?? values.text("space")),
    };
    const query = { units: units.value };
    if (rule) {
      await api.patch("/v1/alert-rules/{id}", { path: { id: rule.id }, query, body: settings });
    } else {
      const target = {
        kind: values.choice("kind", alertKinds),
        quantity: values.text("quantity"),
        sensor: values.text("sensor"),
        space: values.text("space"),
      };
      await api.post("/v1/alert-rules", { query, body: { ...target, ...settings } });
    }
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
