import { useEffect, useState } from "preact/hooks";

/** The value once it has stopped changing, so that typing or sliding does not send a request for each step. */
export function useDebounced<Value>(value: Value): Value {
  const [debounced, setDebounced] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setDebounced(value), 200);
    return () => clearTimeout(timer);
  }, [value]);
  return debounced;
}
