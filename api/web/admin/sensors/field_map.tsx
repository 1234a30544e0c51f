// For a sensor that Dewline has no model for: which of the network server's decoded values is which quantity.
import { api } from "../../lib/api";
import { useGet } from "../../lib/load";
import { keysOf } from "../../lib/objects";
import { quantities, quantityTitle } from "../../lib/quantities";
import type { Sensor } from "../../lib/types";
import { FormButton } from "../../ui/dialog";
import { Select, type Options } from "../../ui/form";
import { Loaded, Notice } from "../../ui/states";
import { Values } from "../../ui/values";
import { Collapsible } from "../common/collapsible";

const mappable = keysOf(quantities).filter((quantity) => quantities[quantity].decodedUnits);

/** Every plain value, with its JSON pointer (RFC 6901). */
function leavesOf(value: unknown, pointer = ""): [string, string][] {
  if (value === null || value === undefined) return [];
  if (typeof value !== "object") return [[pointer, `${pointer.slice(1)} = ${JSON.stringify(value)}`]];
  return Object.entries(value).flatMap(([key, member]) =>
    leavesOf(member, `${pointer}/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`),
  );
}

function MapFields({ sensor }: { sensor: Sensor }) {
  const load = useGet("/v1/sensors/{id}/uplinks", { path: { id: sensor.id } });
  const inUse = Object.values(sensor.field_map ?? {}).map(({ pointer }) => [pointer, pointer.slice(1)] as const);
  return (
    <Loaded load={load}>
      {({ uplinks }) => {
        const fields: Options = [
          ...new Map([...inUse, ...[...uplinks].reverse().flatMap(({ decoded }) => leavesOf(decoded))]),
        ];
        if (fields.length === 0)
          return (
            <Notice>
              No uplink has brought decoded values. Give the device a payload formatter in your network server, or
              choose a model here.
            </Notice>
          );
        const lines = mappable.map((quantity) => (
          <div key={quantity} class="fields mapped">
            <Select
              label={quantityTitle(quantity)}
              name={quantity}
              options={[["", "Not measured"], ...fields]}
              initial={sensor.field_map?.[quantity]?.pointer}
            />
            <Select
              label={`${quantityTitle(quantity)}: unit`}
              name={`${quantity} unit`}
              options={Object.entries(quantities[quantity].decodedUnits ?? {})}
              initial={sensor.field_map?.[quantity]?.unit}
            />
          </div>
        ));
        return (
          <>
            {lines.slice(0, 2)}
            <Collapsible title="Other quantities" open={inUse.length > 2}>
              {lines.slice(2)}
            </Collapsible>
          </>
        );
      }}
    </Loaded>
  );
}

export function FieldMapButton({ sensor, onChange }: { sensor: Sensor; onChange: () => void }) {
  const save = async (values: Values) => {
    const mapped = mappable.filter((quantity) => values.raw(quantity));
    const entries = mapped.map(
      (quantity) => [quantity, { pointer: values.raw(quantity), unit: values.raw(`${quantity} unit`) }] as const,
    );
    if (mapped.length === 0 && !sensor.field_map) throw new Error("Choose the value of at least one quantity.");
    const field_map = mapped.length > 0 ? Object.fromEntries(entries) : null;
    await api.patch("/v1/sensors/{id}", { path: { id: sensor.id }, body: { field_map } });
    onChange();
  };
  return (
    <FormButton text="Map fields" title="Map the decoded fields" submit="Save and decode again" onSubmit={save}>
      <p class="muted">Say which of your network server’s decoded values is which. This takes the place of a model.</p>
      <MapFields sensor={sensor} />
    </FormButton>
  );
}
