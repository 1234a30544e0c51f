import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "./button";
import { Form, type FormProps } from "./form";

interface DialogProps {
  title: string;
  onClose: () => void;
  wide?: boolean;
  children: ComponentChildren;
}

/** A modal dialog that is open while it is mounted. On closing, the focus returns to where it was. */
export function Dialog({ title, onClose, wide, children }: DialogProps) {
  const element = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    const opener = document.activeElement;
    dialog?.showModal();
    return () => {
      dialog?.close();
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog ref={element} class={wide ? "wide" : ""} aria-labelledby={titleId} onClose={onClose}>
      <div class="stack">
        <h2 id={titleId}>{title}</h2>
        {children}
      </div>
    </dialog>
  );
}

interface FormButtonProps extends Omit<FormProps, "onCancel"> {
  /** On the button that opens the dialog. */
  text: string;
  title: string;
  kind?: "primary" | "danger" | "quiet";
  small?: boolean;
  wide?: boolean;
}

/** A button that opens a form, or a question, in a dialog. It closes when `onSubmit` has succeeded. */
export function FormButton({ text, title, kind, small, wide, onSubmit, ...form }: FormButtonProps) {
  const [isOpen, setOpen] = useState(false);
  const close = () => setOpen(false);
  return (
    <>
      <Button kind={kind} small={small} onClick={() => setOpen(true)}>
        {text}
      </Button>
      {isOpen && (
        <Dialog title={title} wide={wide} onClose={close}>
          <Form
            {...form}
            onCancel={close}
            onSubmit={async (values) => {
              await onSubmit(values);
              close();
            }}
          />
        </Dialog>
      )}
    </>
  );
}
