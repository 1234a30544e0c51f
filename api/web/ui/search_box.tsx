import { toPlainLowerCase } from "../lib/format";
import { setQuery, useQuery } from "../lib/router";

/** Whether each word of the search is somewhere in the texts. */
export function matchesSearch(search: string, ...texts: (string | null | undefined)[]): boolean {
  const all = toPlainLowerCase(texts.join(" "));
  return toPlainLowerCase(search)
    .split(/\s+/)
    .every((word) => all.includes(word));
}

/** The rows whose name or other texts match. Those with that very name come first, so "Store 1" leads "Store 14". */
export function searchRows<Row extends { name: string }>(
  rows: readonly Row[],
  search: string,
  otherTextsOf: (row: Row) => (string | null | undefined)[],
): Row[] {
  const phrase = toPlainLowerCase(search.trim());
  if (!phrase) return [...rows];
  const rankOf = (name: string) => (name === phrase ? 0 : name.includes(phrase) ? 1 : 2);
  return rows
    .filter((row) => matchesSearch(search, row.name, ...otherTextsOf(row)))
    .map((row) => ({ row, rank: rankOf(toPlainLowerCase(row.name)) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ row }) => row);
}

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
