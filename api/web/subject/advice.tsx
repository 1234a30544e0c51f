import { useDebounced } from "../lib/debounce";
import { degrees, formatDegrees, formatPercent, isKnown, type InDegrees } from "../lib/format";
import { useGet, useInterval } from "../lib/load";
import { units } from "../lib/preferences";
import { setQuery, useQuery } from "../lib/router";
import { minute } from "../lib/time";
import { Input } from "../ui/form";
import { Card } from "../ui/layout";
import { Loaded } from "../ui/states";
import type { ViewProps } from "./view";

interface Advice {
  indoors: object | null;
  airing: { summary: string };
  target: { rh_pct: number } & InDegrees<"temperature" | "temperature_change">;
  unwrapping: InDegrees<"condenses_at" | "safe_from">;
}

function targetSentence({ target }: Advice): string {
  const change = degrees(target, "temperature_change");
  if (!isKnown(change)) return "No change of temperature gives that RH.";
  if (Math.abs(change) < 0.1) return `The air is at ${formatPercent(target.rh_pct)} already.`;
  const amount = `${formatDegrees(Math.abs(change))}, to ${formatDegrees(degrees(target, "temperature"))}`;
  return `${change > 0 ? "Warm" : "Cool"} the air by ${amount}, to reach ${formatPercent(target.rh_pct)}.`;
}

export function AdviceCard({ subject }: ViewProps) {
  const target = useQuery().get("target_rh") ?? "";
  const load = useGet<Advice>(`/v1${subject}/advice`, { target_rh: useDebounced(target), units: units.value });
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
                  Water condenses on it at {formatDegrees(degrees(advice.unwrapping, "condenses_at"))} or colder. Keep
                  it wrapped until it has reached {formatDegrees(degrees(advice.unwrapping, "safe_from"))}.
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
