import type { ComponentChildren } from "preact";
import { may } from "../../lib/session";
import { FormButton } from "../../ui/dialog";

/** The props of a FormButton: a small “Edit” in a table's row, or else a prominent “Add”. */
export const addOrEditProps = (isEditing: unknown, addText: string) =>
  isEditing
    ? ({ text: "Edit", kind: "quiet", small: true, submit: "Save" } as const)
    : ({ text: addText, kind: "primary", submit: "Add" } as const);

interface DeleteProps {
  verb?: string;
  what: string;
  remove: () => Promise<unknown>;
  onDone: () => void;
  /** Explains the consequences. */
  children: ComponentChildren;
}

export function DeleteButton({ verb = "Delete", what, remove, onDone, children }: DeleteProps) {
  if (!may("admin")) return null;
  return (
    <FormButton
      text={verb}
      title={`${verb} ${what}?`}
      submit={verb}
      kind="quiet"
      small
      danger
      onSubmit={() => remove().then(onDone)}
    >
      <p>{children}</p>
    </FormButton>
  );
}
