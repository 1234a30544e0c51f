import { setQuery, useQuery } from "../lib/router";

/** Keeps its text in the address, as `q`. */
export function SearchBox({ label }: { label: string }) {
  return (
    <input
      class="search"
      type="search"
      aria-label={label}
      placeholder={label}
      value={useQuery().get("q") ?? ""}
      onInput={(event) => setQuery({ q: event.currentTarget.value })}
    />
  );
}
