// Fields work in two ways: with `name` and `initial` in a Form, which collects them; or with `value` and `onChange`.
import { createContext, type ComponentChildren } from "preact";
import { useContext, useEffect, useId, useState } from "preact/hooks";
import { inputText } from "../lib/format";
import { useAction } from "../lib/load";
import { explain, type Explanation } from "../lib/problem";
import { Button } from "./button";
import { useOptionSearch } from "./option_search";
import { Notice } from "./states";
import { Values } from "./values";

export interface FormProps {
  children?: ComponentChildren;
  /** The button's text. */
  submit: string;
  /** What it throws is shown beside the field that it concerns, or else above the button. */
  onSubmit: (values: Values) => unknown;
  onCancel?: () => void;
  danger?: boolean;
}

const FormFault = createContext<Explanation | undefined>(undefined);

function reveal(field: HTMLElement): void {
  field.closest("details")?.setAttribute("open", "");
  field.querySelector<HTMLElement>("input:not([type=search]), select, textarea")?.focus();
}

/** A figure is shown rounded, so one that was not touched is sent as it came. */
function contentOf(form: HTMLFormElement): FormData {
  const data = new FormData(form);
  for (const { name, value, defaultValue, dataset } of form.querySelectorAll("input")) {
    if (dataset.exact && data.has(name) && value === defaultValue) data.set(name, dataset.exact);
  }
  return data;
}

export function Form({ children, submit, onSubmit, onCancel, danger }: FormProps) {
  const action = useAction();
  const [fault, setFault] = useState<Explanation>();
  useEffect(() => fault?.field && reveal(fault.field.element), [fault]);
  const send = async (form: HTMLFormElement) => {
    setFault(undefined);
    try {
      await onSubmit(new Values(contentOf(form)));
    } catch (error) {
      setFault(explain(error, form));
    }
  };
  return (
    <form
      class="stack"
      onSubmit={(event) => {
        event.preventDefault();
        const form = event.currentTarget;
        if (!action.busy) void action.run(() => send(form));
      }}
    >
      <FormFault.Provider value={fault}>{children}</FormFault.Provider>
      {fault && !fault.field && <Notice kind="error">{fault.message}</Notice>}
      <div class="row">
        <Button submit kind={danger ? "danger" : "primary"} busy={action.busy}>
          {submit}
        </Button>
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
      </div>
    </form>
  );
}

/** Gives the attributes by which lib/fields.ts finds a field, and the fault to show beside it, if it has one. */
export function useFault(key: string | undefined, scale?: number) {
  const id = useId();
  const fault = useContext(FormFault);
  const isAtFault = fault?.field?.id === id;
  return {
    marks: { "data-field": key, "data-field-id": id, "data-scale": scale },
    faultId: isAtFault ? `${id}-fault` : undefined,
    fault: isAtFault && (
      <div class="field-fault" id={`${id}-fault`} role="alert">
        {fault.sentence}
      </div>
    ),
  };
}

interface FieldProps {
  label: string;
  hint?: ComponentChildren;
  name?: string;
  /** The API's key for it, unless that is `name` or begins with it. */
  field?: string;
  /** How many of the API's units make one of those that are typed. */
  scale?: number;
  initial?: string | number | null;
  value?: string | number;
  onChange?: (value: string) => void;
  required?: boolean;
  disabled?: boolean;
}

function useField({ label, hint, name, field, scale, initial, value, onChange, required, disabled }: FieldProps) {
  const id = useId();
  const { marks, faultId, fault } = useFault(field ?? name, scale);
  const attributes = {
    id,
    name,
    required,
    disabled,
    "aria-invalid": faultId ? true : undefined,
    "aria-describedby": faultId ?? (hint ? `${id}-hint` : undefined),
    onInput: (event: { currentTarget: { value: string } }) => onChange?.(event.currentTarget.value),
  };
  const content = value === undefined ? { defaultValue: String(initial ?? "") } : { value };
  const labelled = (control: ComponentChildren) => (
    <div class="field" {...marks}>
      <label for={id}>{label}</label>
      {control}
      {fault}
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
  type?: "text" | "number" | "password" | "email" | "url" | "search" | "date" | "time" | "datetime-local" | "range";
  placeholder?: string;
  autocomplete?: string;
  min?: number | string;
  max?: number | string;
  step?: number;
}

export function Input(props: InputProps) {
  const exact = typeof props.initial === "number" ? props.initial : undefined;
  const { attributes, content, labelled } = useField(exact ? { ...props, initial: inputText(exact) } : props);
  const { type = "text", placeholder, autocomplete = "off", min, max } = props;
  const step = props.step ?? (type === "number" ? "any" : undefined);
  // Preact types each kind of input apart, and these attributes suit them all.
  return labelled(
    <input
      type={type as "text"}
      {...{ placeholder, autocomplete, min, max, step }}
      data-exact={exact}
      {...attributes}
      {...content}
    />,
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
  const initial = String(props.initial ?? "");
  const [picked, setPicked] = useState(initial);
  const onChange = (chosen: string) => {
    setPicked(chosen);
    const option = props.options.find(([value]) => value === chosen);
    if (option) props.onChange?.(option[0]);
  };
  const { attributes, labelled } = useField({ ...props, onChange });
  // The first option is the one that the browser shows until there is a choice.
  const kept = [props.options[0]?.[0], props.value ?? picked];
  const [options, searchBox] = useOptionSearch(props.options, (value) => kept.includes(value));
  return labelled(
    <>
      {searchBox}
      <select {...attributes} {...(props.value !== undefined && { value: props.value })}>
        {options.map(([value, text]) => (
          <option key={value} value={value} {...(props.value === undefined && { defaultSelected: value === picked })}>
            {text}
          </option>
        ))}
      </select>
    </>,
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
  const { marks, fault } = useFault(name);
  return (
    <div {...marks}>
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
      {fault}
    </div>
  );
}
