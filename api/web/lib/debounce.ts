import { useEffect, useState } from "preact/hooks";

/** The text once it has stopped changing, so that typing or sliding does not send a request for each step. */
export function useDebounced(text: string): string {
  const [debounced, setDebounced] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setDebounced(text), 200);
    return () => clearTimeout(timer);
  }, [text]);
  return debounced;
}
