import { alertKinds } from "../../alerts/kinds";
import { api } from "../../lib/api";
import { isKnown, sentenceCase, type Figure } from "../../lib/format";
import { useGet } from "../../lib/load";
import { units } from "../../lib/preferences";
import { quantityTitle } from "../../lib/quantities";
import { formatDuration } from "../../lib/time";
import type { AlertRule } from "../../lib/types";
import { Badge, Card } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { Table, type Column } from "../../ui/table";
import { DeleteButton } from "../common/buttons";
import { Site, useSite } from "../common/site";
import { actionsColumn, Cell } from "../common/table_parts";
import { AdminLayout } from "../layout/admin_layout";
import { RuleButton, unitOf, type Rule } from "./form";

function describe(rule: Rule): string {
  const info = alertKinds[rule.kind];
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

function scopeOf(site: Site, { sensor, space, subtree }: Rule): string {
  if (space) return site.spaceName(space) + (subtree ? " and within" : "");
  return sensor ? `Sensor ${site.sensorName(sensor)}` : "Everything";
}

const titleOf = (rule: Rule) =>
  rule.quantity && !alertKinds[rule.kind].hidesQuantity
    ? `${alertKinds[rule.kind].title}: ${quantityTitle(rule.quantity)}`
    : alertKinds[rule.kind].title;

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
  const load = useGet("/v1/alert-rules", { query: { units: units.value } });
  const siteLoad = useSite();
  const cards = (site: Site, rules: AlertRule[], defaults: Rule[]) => (
    <>
      <Card
        title="Your rules"
        subtitle="The narrowest one wins: a sensor’s, then its space’s, then one for everything."
      >
        <Table
          label="Your rules"
          rows={rules}
          rowKey={(rule) => rule.id}
          empty={
            <Empty title="None, and none are needed">
              Add one to watch a freezer, to change a limit, or to switch an alert off in one room.
            </Empty>
          }
          columns={[
            { title: "Alert", cell: (rule) => <Cell detail={scopeOf(site, rule)}>{titleOf(rule)}</Cell> },
            ...settingColumns,
            actionsColumn((rule: AlertRule) => (
              <>
                <RuleButton site={site} rule={rule} onChange={load.reload} />
                <DeleteButton
                  what="this rule"
                  remove={() => api.delete("/v1/alert-rules/{id}", { path: { id: rule.id } })}
                  onDone={load.reload}
                >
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
          rows={defaults.filter(({ kind }) => !alertKinds[kind].hasNoRules)}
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
