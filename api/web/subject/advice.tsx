import { useDebounced } from "../lib/debounce";
import { formatDegrees, formatPercent, isKnown } from "../lib/format";
import { useGet, useInterval } from "../lib/load";
import { units } from "../lib/preferences";
import { setQuery, useQuery } from "../lib/router";
import { minute } from "../lib/time";
import type { Advice } from "../lib/types";
import { readField } from "../lib/units";
import { Input } from "../ui/form";
import { Card } from "../ui/layout";
import { Loaded } from "../ui/states";
import type { ViewProps } from "./view";

function targetSentence({ target }: Advice): string {
  const change = readField(target, "temperature_change_c");
  if (!isKnown(change)) return "No change of temperature gives that RH.";
  if (Math.abs(change) < 0.1) return `The air is at ${formatPercent(target.rh_pct)} already.`;
  const amount = `${formatDegrees(Math.abs(change))}, to ${formatDegrees(readField(target, "temperature_c"))}`;
  return `${change > 0 ? "Warm" : "Cool"} the air by ${amount}, to reach ${formatPercent(target.rh_pct)}.`;
}

export function AdviceCard({ subject }: ViewProps) {
  const target = useQuery().get("target_rh") ?? "";
  const load = useGet(`/v1/${subject.kind}/{id}/advice`, {
    path: { id: subject.id },
    query: { target_rh: useDebounced(target), units: units.value },
  });
  useInterval(minute, load.reload);
  return (
    <Card title="Advice for now">
      <Loaded load={load}>
        {(advice) =>
          !advice.indoors ? (
            <p class="muted">Advice needs a temperature and an RH from the last two hours.</p>
          ) : (
            <>
              <div>
                <h3>Airing</h3>
                <p>{advice.airing.summary}</p>
              </div>
              <div>
                <h3>Unwrapping a cold object</h3>
                <p>
                  Water condenses on it at {formatDegrees(readField(advice.unwrapping, "condenses_at_c"))} or colder.
                  Keep it wrapped until it has reached {formatDegrees(readField(advice.unwrapping, "safe_from_c"))}.
                </p>
              </div>
              <div>
                <h3>Heating or cooling</h3>
                <p>{targetSentence(advice)}</p>
              </div>
            </>
          )
        }
      </Loaded>
      {load.data?.indoors !== null && (
        <Input
          label="RH to reach, %"
          type="number"
          min={1}
          max={100}
          placeholder="50"
          value={target}
          onChange={(target_rh) => setQuery({ target_rh })}
        />
      )}
    </Card>
  );
}
