import { colorAt, rampOver, type Ramp } from "../charts/ramp";
import { extentOf } from "../charts/series";
import { formatNumber, isKnown } from "../lib/format";
import type { Load } from "../lib/load";
import type { Answer, QueryOf } from "../lib/operations";
import { units } from "../lib/preferences";
import { setQuery, useQuery } from "../lib/router";
import { degreeSymbol, readField } from "../lib/units";
import { Button, Segmented } from "../ui/button";
import { Card } from "../ui/layout";
import { Loaded } from "../ui/states";

export type DewTable = Answer<"/v1/calc/table">;

/** The axes for /v1/calc/table, whose own default is the whole range. */
export function axesFor(extent: string | null): QueryOf<"get", "/v1/calc/table"> {
  if (extent === "all") return {};
  const [t_min, t_max, t_step] = units.value === "metric" ? [2, 32, 2] : [35, 90, 5];
  return { t_min, t_max, t_step, rh_min: 10, rh_max: 100, rh_step: 5 };
}

const grids = [
  ["dew_point", "Dew point", "Dew point"],
  ["dew_point_margin", "Margin", "How much colder than the air a surface can be and stay dry"],
  ["error", "Error", "The chosen formula's dew point, less the exact one"],
] as const;

// All are light enough for dark text.
function rampFor(name: (typeof grids)[number][0], [low, high]: [number, number]): Ramp {
  const degree = units.value === "metric" ? 1 : 1.8;
  if (name === "dew_point_margin")
    return [
      [0, "#f09a8c"],
      [3 * degree, "#f8dc94"],
      [8 * degree, "#eef3e2"],
      [25 * degree, "#a9d6bb"],
    ];
  if (name === "dew_point") return rampOver([low, high], ["#e6c48c", "#f6f2e4", "#a9d7d6", "#6fabdb"]);
  const worst = Math.max(-low, high, 0.1);
  return rampOver([-worst, worst], ["#7fb4e0", "#f6f5f1", "#f0a27a"]);
}

export function HeatMap({ table, formula }: { table: Load<DewTable>; formula: string }) {
  const query = useQuery();
  const [name, , meaning] = grids.find(([grid]) => grid === query.get("grid")) ?? grids[0];
  return (
    <div class="heat-map">
      <Card
        title={`${meaning}, ${degreeSymbol()}`}
        subtitle={`By air temperature, down, and relative humidity, across. Formula: ${formula}.`}
        actions={
          <>
            <Segmented
              label="Figure"
              value={name}
              options={grids.map(([grid, text]) => [grid, text] as const)}
              onChange={(grid) => setQuery({ grid })}
            />
            <Segmented
              label="Range"
              value={query.get("extent") ?? ""}
              options={[
                ["", "Indoors"],
                ["all", "Full range"],
              ]}
              onChange={(extent) => setQuery({ extent })}
            />
            <Button small onClick={() => print()}>
              Print
            </Button>
          </>
        }
      >
        <Loaded load={table}>
          {(data) => {
            const rows = readField(data, `${name}_c`) ?? [];
            const ramp = rampFor(name, extentOf(rows.flat()));
            return (
              <div class="table-scroll" role="group" aria-label={meaning} tabIndex={0}>
                <table>
                  <thead>
                    <tr>
                      <th scope="col">{degreeSymbol()}</th>
                      {data.rh_pct.map((rh) => (
                        <th scope="col">{rh}%</th>
                      ))}
                    </tr>
                  </thead>
                  <tbody>
                    {readField(data, "temperature_c")?.map((temperature, row) => (
                      <tr>
                        <th scope="row">{formatNumber(temperature)}</th>
                        {rows[row]?.map((value) => (
                          <td style={{ background: isKnown(value) ? colorAt(ramp, value) : "#f6f5f1" }}>
                            {formatNumber(value, name === "error" ? 2 : 1)}
                          </td>
                        ))}
                      </tr>
                    ))}
                  </tbody>
                </table>
              </div>
            );
          }}
        </Loaded>
      </Card>
    </div>
  );
}
