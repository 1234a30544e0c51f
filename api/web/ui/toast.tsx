import { messageOf } from "../lib/api";
import { Store, useStore } from "../lib/store";

const shown = new Store<{ text: string; isError: boolean } | null>(null);

function show(text: string, isError: boolean): void {
  const message = { text, isError };
  shown.set(message);
  setTimeout(() => shown.value === message && shown.set(null), isError ? 12_000 : 4000);
}

/** Shows a message at the bottom of the window for a few seconds. */
export const toast = {
  done: (text: string) => show(text, false),
  error: (error: unknown) => show(messageOf(error), true),
};

export function Toasts() {
  const message = useStore(shown);
  return (
    <div class="toasts" role="status">
      {message && <p class={message.isError ? "toast error" : "toast"}>{message.text}</p>}
    </div>
  );
}
