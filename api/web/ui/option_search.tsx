import { useState } from "preact/hooks";
import { formatNumber } from "../lib/format";
import type { Options } from "./form";
import { matchesSearch } from "./search_box";

const mostWithoutSearch = 40;

/** The options to show, and for a long list the box that narrows them. What is chosen stays, so a form still sends it. */
export function useOptionSearch<Value extends string>(options: Options<Value>, isChosen: (value: Value) => boolean) {
  const [search, setSearch] = useState("");
  if (options.length <= mostWithoutSearch) return [options, null] as const;
  const matching = new Set(options.filter(([value, text]) => matchesSearch(search, text, value)));
  const box = (
    <div class="option-search">
      <input
        type="search"
        aria-label="Search this list"
        placeholder="Search this list"
        value={search}
        onInput={(event) => {
          event.stopPropagation(); // nothing in the form has changed
          setSearch(event.currentTarget.value);
        }}
        onKeyDown={(event) => event.key === "Enter" && event.preventDefault()}
      />
      <span class="hint" role="status">
        {search.trim() && `${formatNumber(matching.size)} found`}
      </span>
    </div>
  );
  return [options.filter((option) => matching.has(option) || isChosen(option[0])), box] as const;
}
