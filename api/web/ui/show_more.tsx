import { useState } from "preact/hooks";
import { formatNumber } from "../lib/format";
import { Button } from "./button";

/** The first rows of a long list, and the button that shows more of them. A printed page says how many it lacks. */
export function useShowMore<Row>(rows: readonly Row[], pageSize: number) {
  const [count, setCount] = useState(pageSize);
  const more = rows.length > count && (
    <div class="row">
      <span class="no-print">
        <Button small onClick={() => setCount(count * 2)}>
          Show more
        </Button>
      </span>
      <span class="muted small">
        {formatNumber(count)} of {formatNumber(rows.length)}
      </span>
    </div>
  );
  return [rows.slice(0, count), more] as const;
}
