// Fields work in two ways: with `name` and `initial` in a Form, which collects them; or with `value` and `onChange`.
import type { ComponentChildren } from "preact";
import { useId } from "preact/hooks";
import { useAction } from "../lib/load";
import { Button } from "./button";
import { Notice } from "./states";
import { Values } from "./values";

export interface FormProps {
  children?: ComponentChildren;
  /** The button's text. */
  submit: string;
  /** What it throws is shown above the button. */
  onSubmit: (values: Values) => unknown;
  onCancel?: () => void;
  danger?: boolean;
}

export function Form({ children, submit, onSubmit, onCancel, danger }: FormProps) {
  const action = useAction();
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        const values = new Values(new FormData(event.currentTarget));
        if (!action.busy) void action.run(() => onSubmit(values));
      }}
    >
      {children}
      {action.error && <Notice kind="error">{action.error}</Notice>}
      <div class="row">
        <Button submit kind={danger ? "danger" : "primary"} busy={action.busy}>
          {submit}
        </Button>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
      </div>
    </form>
  );
}

interface FieldProps {
  label: string;
  hint?: ComponentChildren;
  name?: string;
  initial?: string | number | null;
  value?: string | number;
  onChange?: (value: string) => void;
  required?: boolean;
  disabled?: boolean;
}

function useField({ label, hint, name, initial, value, onChange, required, disabled }: FieldProps) {
  const id = useId();
  const attributes = {
    id,
    name,
    required,
    disabled,
    "aria-describedby": hint ? `${id}-hint` : undefined,
    onInput: (event: { currentTarget: { value: string } }) => onChange?.(event.currentTarget.value),
  };
  const content = value === undefined ? { defaultValue: String(initial ?? "") } : { value };
  const labelled = (control: ComponentChildren) => (
    <div class="field">
      <label for={id}>{label}</label>
      {control}
      {hint && (
        <div class="hint" id={`${id}-hint`}>
          {hint}
        </div>
      )}
    </div>
  );
  return { attributes, content, labelled };
}

interface InputProps extends FieldProps {
  type?: "text" | "number" | "password" | "email" | "url" | "search" | "date" | "datetime-local" | "range";
  placeholder?: string;
  autocomplete?: string;
  min?: number | string;
  max?: number | string;
  step?: number;
}

export function Input(props: InputProps) {
  const { attributes, content, labelled } = useField(props);
  const { type = "text", placeholder, autocomplete = "off", min, max } = props;
  const step = props.step ?? (type === "number" ? "any" : undefined);
  // Preact types each kind of input apart, and these attributes suit them all.
  return labelled(
    <input type={type as "text"} {...{ placeholder, autocomplete, min, max, step }} {...attributes} {...content} />,
  );
}

export function TextArea(props: FieldProps & { rows?: number; placeholder?: string }) {
  const { attributes, content, labelled } = useField(props);
  return labelled(<textarea rows={props.rows ?? 3} placeholder={props.placeholder} {...attributes} {...content} />);
}

export type Options<Value extends string = string> = readonly (readonly [value: Value, text: string])[];

interface SelectProps<Value extends string> extends Omit<FieldProps, "onChange"> {
  options: Options<Value>;
  onChange?: (value: Value) => void;
}

export function Select<Value extends string>(props: SelectProps<Value>) {
  const onChange = (chosen: string) => {
    const option = props.options.find(([value]) => value === chosen);
    if (option) props.onChange?.(option[0]);
  };
  const { attributes, labelled } = useField({ ...props, onChange });
  const initial = String(props.initial ?? "");
  return labelled(
    <select {...attributes} {...(props.value !== undefined && { value: props.value })}>
      {props.options.map(([value, text]) => (
        <option key={value} value={value} {...(props.value === undefined && { defaultSelected: value === initial })}>
          {text}
        </option>
      ))}
    </select>,
  );
}

interface CheckboxProps {
  label: ComponentChildren;
  name?: string;
  value?: string;
  initial?: boolean;
  checked?: boolean;
  onChange?: (checked: boolean) => void;
}

export function Checkbox({ label, name, value = "on", initial, checked, onChange }: CheckboxProps) {
  const state = checked === undefined ? { defaultChecked: initial } : { checked };
  return (
    <label class="checkbox">
      <input
        type="checkbox"
        name={name}
        value={value}
        {...state}
        onChange={(event) => onChange?.(event.currentTarget.checked)}
      />
      <span>{label}</span>
    </label>
  );
}
