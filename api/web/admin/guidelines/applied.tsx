import { useState } from "preact/hooks";
import { api } from "../../lib/api";
import { useGet } from "../../lib/load";
import { units } from "../../lib/preferences";
import { now, seconds } from "../../lib/time";
import { FormButton } from "../../ui/dialog";
import { Input, Select } from "../../ui/form";
import { Card } from "../../ui/layout";
import { Empty, Loaded } from "../../ui/states";
import { Table } from "../../ui/table";
import { Values } from "../../ui/values";
import { DeleteButton } from "../common/buttons";
import { formatPeriod, PeriodFields, readPeriod, type Period } from "../common/period_fields";
import { actionsColumn, Cell } from "../common/table_parts";
import { describeLimits, LimitFields, readLimits, useGuidelines, type Guideline } from "./limits";

interface Applied extends Period {
  id: number;
  loan: string | null;
  guideline: Guideline;
}

const ownLimits = "*";

function GuidelineFields() {
  const load = useGuidelines();
  const [name, setName] = useState("");
  const all = [...(load.data?.own ?? []), ...(load.data?.published ?? [])];
  const chosen = all.find((one) => one.name === name);
  return (
    <>
      <Select
        label="Guideline"
        name="guideline"
        value={name}
        onChange={setName}
        hint={load.error ?? (chosen && describeLimits(chosen))}
        required
        options={[
          ["", "Choose…"],
          ...all.map((one) => [one.name, one.title] as const),
          [ownLimits, "Other limits, such as a lender’s"],
        ]}
      />
      {name === ownLimits && <LimitFields />}
      <Input label="For a loan" name="loan" hint="Name it, and its limits hold beside the space’s own." />
    </>
  );
}

export function AppliedGuidelines({ space }: { space: string }) {
  const path = `/v1/spaces/${space}/guidelines`;
  const query = { units: units.value };
  const load = useGet<{ applied: Applied[]; in_force: Omit<Applied, "id">[] }>(path, query);
  const apply = async (values: Values) => {
    const [name, loan] = [values.text("guideline"), values.text("loan")];
    const guideline =
      name === ownLimits ? { name: "own-limits", title: loan ?? "Own limits", ...readLimits(values) } : name;
    await api.post(path, { guideline, loan, ...readPeriod(values) }, query);
    load.reload();
  };
  const buttons = (one: Applied) => (
    <>
      <FormButton
        text="Edit"
        title="Change the period"
        submit="Save"
        kind="quiet"
        small
        onSubmit={(values) => api.patch(`${path}/${one.id}`, readPeriod(values, one)).then(load.reload)}
      >
        <PeriodFields period={one} ifNoStart="" />
      </FormButton>
      <DeleteButton verb="Remove" what="this guideline" path={`${path}/${one.id}`} onDone={load.reload}>
        It will be as if it had never applied here. To end it, edit its period instead.
      </DeleteButton>
    </>
  );
  const inForce =
    load.data?.in_force.filter(({ from, to }) => seconds(from) <= now() && (!to || seconds(to) > now())) ?? [];
  return (
    <Card
      title="Guidelines"
      subtitle={inForce.length > 0 && `In force now: ${inForce.map(({ guideline }) => guideline.title).join("; ")}`}
      actions={
        <FormButton text="Apply a guideline" title="Apply a guideline" submit="Apply" onSubmit={apply}>
          <GuidelineFields />
          <PeriodFields ifNoStart="If empty, now. Go back to judge the past too." />
        </FormButton>
      }
    >
      <Loaded load={load}>
        {({ applied }) => (
          <Table
            label="Applied guidelines"
            rows={applied}
            rowKey={(one) => one.id}
            empty={
              <Empty title="None of its own">
                A guideline adds its band to the charts, and alerts when the climate leaves it.
              </Empty>
            }
            columns={[
              {
                title: "Guideline",
                cell: (one) => <Cell detail={describeLimits(one.guideline)}>{one.guideline.title}</Cell>,
              },
              {
                title: "When",
                cell: (one) => <Cell detail={one.loan && `Loan: ${one.loan}`}>{formatPeriod(one)}</Cell>,
              },
              actionsColumn(buttons),
            ]}
          />
        )}
      </Loaded>
    </Card>
  );
}
