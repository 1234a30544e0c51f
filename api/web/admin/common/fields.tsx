// Controls that several pages share.
import type { ComponentChildren } from "preact";
import { useId, useRef } from "preact/hooks";
import { api } from "../../lib/api";
import { units } from "../../lib/preferences";
import { formatClock, formatDate, formatTime, fromInput, toInput } from "../../lib/time";
import { may } from "../../lib/session";
import { Button } from "../../ui/button";
import { FormButton } from "../../ui/dialog";
import { Checkbox, Input, Select, TextArea, type Options, type Values } from "../../ui/form";
import { Table, type Column } from "../../ui/table";
import { toast } from "../../ui/toast";

/** For the button that opens a form: a table row's is quiet, and the one that adds a row is not. */
export const addOrEditProps = (isEditing: unknown, addText: string) =>
  isEditing
    ? ({ text: "Edit", kind: "quiet", small: true, submit: "Save" } as const)
    : ({ text: addText, kind: "primary", submit: "Add" } as const);

export function actionsColumn<Row>(buttons: (row: Row) => ComponentChildren): Column<Row> {
  return { title: "", end: true, cell: (row) => <div class="row">{buttons(row)}</div> };
}

/** A cell with a second, smaller line, and perhaps an error below. */
export function Cell({
  detail,
  error,
  children,
}: {
  detail?: ComponentChildren;
  error?: string | null;
  children: ComponentChildren;
}) {
  return (
    <>
      <div>{children}</div>
      {detail && <div class="detail">{detail}</div>}
      {error && <div class="fault anywhere">{error}</div>}
    </>
  );
}

/** A table with whole sentences in it, whose cells stand below each other on a phone. */
export const TextTable: typeof Table = (props) => (
  <div class="stacked">
    <Table {...props} />
  </div>
);

interface DeleteProps {
  verb?: string;
  what: string;
  path: string;
  onDone: () => void;
  /** What follows from it. */
  children: ComponentChildren;
}

export function DeleteButton({ verb = "Delete", what, path, onDone, children }: DeleteProps) {
  if (!may("admin")) return null;
  return (
    <FormButton
      text={verb}
      title={`${verb} ${what}?`}
      submit={verb}
      kind="quiet"
      small
      danger
      onSubmit={() => api.delete(path).then(onDone)}
    >
      <p>{children}</p>
    </FormButton>
  );
}

export function Copyable({ label, text }: { label: string; text: string }) {
  const id = useId();
  const input = useRef<HTMLInputElement>(null);
  const copy = async () => {
    input.current?.select();
    // Over plain http there is no clipboard API.
    if (isSecureContext) await navigator.clipboard.writeText(text);
    else document.execCommand("copy");
    toast.done("Copied.");
  };
  return (
    <div class="field copyable">
      <label for={id}>{label}</label>
      <div class="row">
        <input ref={input} id={id} value={text} readOnly />
        <Button onClick={copy}>Copy</Button>
      </div>
    </div>
  );
}

export function FileDrop({ label, hint, onFile }: { label: string; hint: string; onFile: (file: File) => void }) {
  return (
    <label class="drop">
      <strong>{label}</strong>
      <span class="muted small">{hint}</span>
      <input
        type="file"
        onClick={(event) => (event.currentTarget.value = "")} // so that a corrected file can be chosen again
        onChange={(event) => {
          const file = event.currentTarget.files?.[0];
          if (file) onFile(file);
        }}
      />
    </label>
  );
}

export function Collapsible({
  title = "More settings",
  open,
  children,
}: {
  title?: string;
  open?: boolean;
  children: ComponentChildren;
}) {
  return (
    <details class="more" open={open}>
      <summary>{title}</summary>
      <div class="stack">{children}</div>
    </details>
  );
}

interface CheckboxGroupProps {
  label: string;
  name: string;
  options: Options;
  initial?: string[] | null;
  hint?: string;
}

/** Read them with `values.all(name)`. */
export function CheckboxGroup({ label, name, options, initial, hint }: CheckboxGroupProps) {
  return (
    <fieldset>
      <legend>{label}</legend>
      {hint && <div class="hint">{hint}</div>}
      <div class="choices">
        {options.map(([value, text]) => (
          <Checkbox key={value} label={text} name={name} value={value} initial={initial?.includes(value)} />
        ))}
      </div>
    </fieldset>
  );
}

export const unlessEmpty = (list: string[]): string[] | null => (list.length > 0 ? list : null);

export function UnitsField({ initial }: { initial?: string }) {
  return (
    <Select
      label="Units"
      name="units"
      initial={initial ?? units.value}
      options={[
        ["metric", "°C"],
        ["imperial", "°F"],
        ["si", "K"],
      ]}
    />
  );
}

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

export interface Period {
  from: string;
  to: string | null;
}

export function PeriodFields({ period, ifNoStart }: { period?: Period; ifNoStart: string }) {
  return (
    <div class="columns period">
      <Input
        label="From"
        name="from"
        type="datetime-local"
        initial={period && toInput(period.from)}
        required={!!period}
        hint={!period && ifNoStart}
      />
      <Input
        label="Until"
        name="to"
        type="datetime-local"
        initial={period?.to && toInput(period.to)}
        hint="Leave empty for no end."
      />
    </div>
  );
}

/** The field drops the seconds, so a time that was not touched is kept as it was. */
export function readTime(values: Values, name: string, before?: string | null): string | null {
  const given = values.raw(name);
  return before && given && toInput(before).startsWith(given) ? before : fromInput(given);
}

export function readPeriod(values: Values, before?: Period) {
  return { from: readTime(values, "from", before?.from), to: readTime(values, "to", before?.to) };
}

export function formatPeriod({ from, to }: Period): string {
  if (!to) return `From ${formatDate(from)}`;
  const isOneDay = formatDate(from) === formatDate(to);
  return isOneDay ? `${formatTime(from)} to ${formatClock(to)}` : `${formatDate(from)} to ${formatDate(to)}`;
}

/** Seconds as a field's hours or minutes, and back. */
export const inUnitsOf = (unit: number, length?: number | null) =>
  typeof length === "number" ? Number((length / unit).toFixed(4)) : null;

export function readSeconds(values: Values, name: string, unit: number): number | null {
  const given = values.number(name);
  return given === null ? null : Math.round(given * unit);
}

export const readAddresses = (values: Values, name: string): string[] =>
  values
    .raw(name)
    .split(/[\s,;]+/)
    .filter(Boolean);
