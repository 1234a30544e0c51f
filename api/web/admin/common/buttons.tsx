import type { ComponentChildren } from "preact";
import { api } from "../../lib/api";
import { may } from "../../lib/session";
import { FormButton } from "../../ui/dialog";

/** For the button that opens a form: a table row's is quiet, and the one that adds a row is not. */
export const addOrEditProps = (isEditing: unknown, addText: string) =>
  isEditing
    ? ({ text: "Edit", kind: "quiet", small: true, submit: "Save" } as const)
    : ({ text: addText, kind: "primary", submit: "Add" } as const);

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
