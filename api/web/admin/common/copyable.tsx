import { useId, useRef } from "preact/hooks";
import { Button } from "../../ui/button";
import { toast } from "../../ui/toast";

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
