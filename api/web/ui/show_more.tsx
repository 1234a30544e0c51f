import { useState } from "preact/hooks";
import { formatNumber } from "../lib/format";
import { Button } from "./button";

/** The first rows of a long list, and the button that shows more of them. */
export function useShowMore<Row>(rows: readonly Row[], pageSize: number) {
  const [count, setCount] = useState(pageSize);
  const more = rows.length > count && (
    <div class="row no-print">
      <Button small onClick={() => setCount(count * 2)}>
        Show more
      </Button>
      <span class="muted small">
        {formatNumber(count)} of {formatNumber(rows.length)}
      </span>
    </div>
  );
  return [rows.slice(0, count), more] as const;
}
