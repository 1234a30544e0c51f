import { useCallback, useEffect, useRef, useState } from "preact/hooks";
import { apiUrl, messageOf, prepareGet } from "./api";
import type { Answer, CallArguments, CallOptions, Path } from "./operations";

export interface Load<T> {
  /** The newest answer. It stays while the next one is loading. */
  data: T | undefined;
  error: string | undefined;
  /** The inputs have changed, and `data` is still that of the old ones. A `reload` does not set it. */
  loading: boolean;
  reload: () => void;
}

/** A request that has taken so long is given up for the next reload, since its connection may be dead. */
const patienceMs = 100_000;

/**
 * Runs `load` whenever `key` changes, and ignores answers to earlier keys. A null key loads nothing.
 * Reloads wait for the answer that is on its way, and then count as one, or a slow answer might never be shown.
 */
export function useLoad<T>(key: string | null, load: ((signal: AbortSignal) => Promise<T>) | null): Load<T> {
  const [outcome, setOutcome] = useState<{ key?: string; data?: T; error?: string }>({});
  const [reloads, setReloads] = useState(0);
  const underWay = useRef<{ sinceMs: number; isOutdated: boolean } | null>(null);
  const reload = useCallback(() => {
    const request = underWay.current;
    if (request && Date.now() - request.sinceMs < patienceMs) request.isOutdated = true;
    else setReloads((count) => count + 1);
  }, []);
  useEffect(() => {
    if (key === null || load === null) return;
    const control = new AbortController();
    const request = (underWay.current = { sinceMs: Date.now(), isOutdated: false });
    const settle = (next: typeof outcome) => {
      if (control.signal.aborted) return;
      underWay.current = null;
      setOutcome((last) => ({ key, data: last.key === key ? last.data : undefined, ...next }));
      if (request.isOutdated) reload();
    };
    load(control.signal).then(
      (data) => settle({ data }),
      (error: unknown) => settle({ error: messageOf(error) }),
    );
    return () => control.abort();
  }, [key, reloads]);
  if (key === null) return { data: undefined, error: undefined, loading: false, reload };
  const loading = outcome.key !== key;
  return { data: outcome.data, error: loading ? undefined : outcome.error, loading, reload };
}

/** Loads again whenever the route or the options change. A null route loads nothing. */
export function useGet<P extends Path<"get">, Given extends CallOptions<"get", P>>(
  route: P | null,
  ...options: CallArguments<Given, CallOptions<"get", P>>
): Load<Answer<P>> {
  return useLoad(route && apiUrl<P, Given>(route, ...options), route && prepareGet<P, Given>(route, ...options));
}

export interface Action {
  /** Tells whether the work succeeded. */
  run: (work: () => unknown) => Promise<boolean>;
  busy: boolean;
  error: string | undefined;
}

export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: string }>({ busy: false });
  const run = async (work: () => unknown) => {
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
      return true;
    } catch (error) {
      setState({ busy: false, error: messageOf(error) });
      return false;
    }
  };
  return { run, busy: state.busy, error: state.error };
}

/** Calls `work` at intervals while the page can be seen. */
export function useInterval(seconds: number, work: () => void): void {
  useEffect(() => {
    const timer = setInterval(() => document.hidden || work(), seconds * 1000);
    return () => clearInterval(timer);
  }, [seconds, work]);
}
