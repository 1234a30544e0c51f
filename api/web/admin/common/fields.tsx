// Fields that several forms share, and the functions that read them.
import { useState } from "preact/hooks";
import { entriesOf } from "../../lib/objects";
import { units } from "../../lib/preferences";
import { FieldError } from "../../lib/problem";
import { Checkbox, Input, Select, TextArea, useFault, type Options } from "../../ui/form";
import { useOptionSearch } from "../../ui/option_search";
import { Values } from "../../ui/values";

interface CheckboxGroupProps {
  label: string;
  name: string;
  options: Options;
  initial?: string[] | null;
  hint?: string;
}

/** Read them with `values.all(name)`. */
export function CheckboxGroup({ label, name, options, initial, hint }: CheckboxGroupProps) {
  const { marks, fault } = useFault(name);
  const [ticked, setTicked] = useState(initial ?? []);
  const [shown, searchBox] = useOptionSearch(options, (value) => ticked.includes(value));
  const tick = (value: string, isTicked: boolean) =>
    setTicked((all) => (isTicked ? [...all, value] : all.filter((other) => other !== value)));
  return (
    <fieldset {...marks}>
      <legend>{label}</legend>
      {fault}
      {hint && <div class="hint">{hint}</div>}
      {searchBox}
      <div class="choices">
        {shown.map(([value, text]) => (
          <Checkbox
            key={value}
            label={text}
            name={name}
            value={value}
            initial={ticked.includes(value)}
            onChange={(isTicked) => tick(value, isTicked)}
          />
        ))}
      </div>
    </fieldset>
  );
}

export const unlessEmpty = <Item,>(list: Item[]): Item[] | null => (list.length > 0 ? list : null);

const unitSystems = { metric: "°C", imperial: "°F", si: "K" };

export function UnitsField({ initial }: { initial?: string }) {
  return <Select label="Units" name="units" initial={initial ?? units.value} options={entriesOf(unitSystems)} />;
}

export const readUnits = (values: Values) => values.choice("units", unitSystems);

export function CertificateField({ initial }: { initial?: string | null }) {
  return (
    <TextArea
      label="Certificate authority"
      name="ca_certificate"
      initial={initial}
      hint="Only for a server with a certificate of its own: the text of the PEM file."
    />
  );
}

interface DurationProps {
  label: string;
  name: string;
  field?: string;
  /** The length of the unit that is typed, such as `minute`. */
  unit: number;
  initialSeconds: number | null | undefined;
  hint?: string;
}

/** Read it with `readSeconds`. */
export function DurationField({ unit, initialSeconds, ...field }: DurationProps) {
  const initial = typeof initialSeconds === "number" ? initialSeconds / unit : null;
  return <Input {...field} type="number" min={0} scale={unit} initial={initial} />;
}

export function readSeconds(values: Values, name: string, unit: number): number | null {
  const given = values.number(name);
  return given === null ? null : Math.round(given * unit);
}

export const readAddresses = (values: Values, name: string): string[] =>
  values
    .raw(name)
    .split(/[\s,;]+/)
    .filter(Boolean);

/** From the checkbox "limited" and the group "spaces". Null stands for all spaces. */
export function readLimitedSpaces(values: Values): string[] | null {
  if (!values.checked("limited")) return null;
  if (values.all("spaces").length === 0) throw new FieldError("spaces", "Tick at least one space.");
  return values.all("spaces");
}
