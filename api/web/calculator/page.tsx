import { useState } from "preact/hooks";
import { api, type Query } from "../lib/api";
import { degrees, degreeSymbol, formatDegrees, formatPercent, formatUnit, isKnown, type Figure } from "../lib/format";
import { useGet, useLoad } from "../lib/load";
import { units } from "../lib/preferences";
import { setQuery, useQuery } from "../lib/router";
import { useDebounced } from "../lib/debounce";
import { Input, Select } from "../ui/form";
import { Card, Facts, PageHeader } from "../ui/layout";
import { Loaded, Notice } from "../ui/states";
import { Table } from "../ui/table";
import "./calculator.css";
import { axesFor, HeatMap, type DewTable, type FormulaError } from "./heat_map";

type Calculation = Record<string, Figure>;

const exact = { name: "iapws", title: "IAPWS (exact)" };

// Each has its metric and its imperial key and unit.
const quantities = [
  ["Frost point", "frost_point_c", "°C", "frost_point_f", "°F"],
  ["Wet bulb", "wet_bulb_c", "°C", "wet_bulb_f", "°F"],
  ["Absolute humidity", "absolute_humidity_g_m3", "g/m³", "absolute_humidity_gr_ft3", "gr/ft³"],
  ["Mixing ratio", "mixing_ratio_g_kg", "g/kg", "mixing_ratio_gr_lb", "gr/lb"],
  ["Vapor pressure", "vapor_pressure_pa", "Pa", "vapor_pressure_inhg", "inHg"],
  ["Enthalpy", "enthalpy_kj_kg", "kJ/kg", "enthalpy_btu_lb", "Btu/lb"],
  ["Wind chill", "wind_chill_c", "°C", "wind_chill_f", "°F"],
  ["Heat index", "heat_index_c", "°C", "heat_index_f", "°F"],
] as const;

const decimalsOf: Record<string, number> = { Pa: 0, inHg: 3 };
const inDegrees = (result: Calculation, name: string) => result[`${name}_c`] ?? result[`${name}_f`];

function Results({ result }: { result: Calculation }) {
  const margin = inDegrees(result, "dew_point_margin");
  const hasSurface = isKnown(result.surface_rh_pct);
  const facts = quantities.map(([title, metricKey, metricUnit, imperialKey, imperialUnit]) => {
    const [value, unit] = metricKey in result ? [result[metricKey], metricUnit] : [result[imperialKey], imperialUnit];
    return [
      title,
      isKnown(value) ? formatUnit(value, unit, decimalsOf[unit] ?? 1) : <span class="muted">Does not apply</span>,
    ] as const;
  });
  return (
    <>
      <dl class="readout">
        <div>
          <dt>Dew point</dt>
          <dd class="value">{formatDegrees(inDegrees(result, "dew_point"))}</dd>
        </div>
        <div>
          <dt>{hasSurface ? "Surface's margin" : "Margin"}</dt>
          <dd class="value">{formatDegrees(margin)}</dd>
        </div>
        {hasSurface && (
          <div>
            <dt>RH at the surface</dt>
            <dd class="value">{formatPercent(result.surface_rh_pct)}</dd>
          </div>
        )}
      </dl>
      {hasSurface && isKnown(margin) && margin <= 0 && <Notice kind="warning">Water condenses on this surface.</Notice>}
      <div class="two-facts">
        <Facts facts={facts} />
      </div>
    </>
  );
}

function Formulas({ formulas, air }: { formulas: FormulaError[]; air: Query | null }) {
  const dewPoints = useLoad(air && JSON.stringify(air), (signal) =>
    Promise.all(
      formulas.map(({ name }) =>
        api.get<Calculation>("/v1/calc", { ...air, formula: name }, signal).then(
          (result) => inDegrees(result, "dew_point"),
          () => null,
        ),
      ),
    ),
  );
  return (
    <Card
      title="Formulas compared"
      subtitle="Loggers and websites use approximations, so their dew points differ a little from the exact one."
    >
      <Table
        label="Formulas"
        rows={formulas}
        columns={[
          { title: "Formula", cell: ({ title }) => title },
          {
            title: "Dew point of your air",
            cell: (row) => formatDegrees(dewPoints.data?.[formulas.indexOf(row)], 2),
            end: true,
          },
          {
            title: "Largest difference in the table",
            cell: (row) => formatDegrees(degrees(row, "max_error"), 2),
            end: true,
          },
          {
            title: "Where",
            cell: (row) => `${formatDegrees(degrees(row, "temperature"), 0)}, ${formatPercent(row.rh_pct)}`,
            end: true,
            wideOnly: true,
          },
        ]}
      />
    </Card>
  );
}

/** The address holds the inputs and their units. Inputs in other units than those shown are ignored. */
function useInputs() {
  const query = useQuery();
  const isMetric = units.value === "metric";
  const given = (name: string) => ((query.get("units") ?? "metric") === units.value ? query.get(name) : null);
  const [inputs, setInputs] = useState({
    t: given("t") ?? (isMetric ? "20" : "68"),
    rh: query.get("rh") ?? "50",
    surface: given("surface") ?? "",
    wind: given("wind") ?? "",
  });
  const field = (name: keyof typeof inputs, label: string, placeholder?: string) => (
    <Input
      type="number"
      {...{ label, placeholder }}
      value={inputs[name]}
      onChange={(text) => {
        setInputs({ ...inputs, [name]: text });
        setQuery({ ...inputs, [name]: text, units: units.value });
      }}
    />
  );
  return [JSON.parse(useDebounced(JSON.stringify(inputs))) as typeof inputs, field] as const;
}

export function CalculatorPage() {
  const query = useQuery();
  const [inputs, field] = useInputs();
  const formula = query.get("formula") ?? exact.name;
  const air = inputs.t && inputs.rh ? { t: inputs.t, rh: inputs.rh, units: units.value } : null;
  const result = useGet<Calculation>(air && "/v1/calc", { ...inputs, formula, units: units.value });
  const table = useGet<DewTable>("/v1/calc/table", { ...axesFor(query.get("extent")), formula, units: units.value });
  const formulas = [exact, ...(table.data?.formulas ?? [])];
  return (
    <>
      <div class="stack no-print">
        <PageHeader title="Calculator" />
        <div class="columns">
          <Card title="Your air">
            <div class="calculator-fields">
              {field("t", `Temperature, ${degreeSymbol()}`)}
              {field("rh", "Relative humidity, %")}
              {field("surface", `Cold surface, ${degreeSymbol()}`, "Optional")}
              {field("wind", `Wind, ${units.value === "metric" ? "km/h" : "mph"}`, "Optional")}
            </div>
            <Select
              label="Formula"
              value={formula}
              options={formulas.map(({ name, title }) => [name, title] as const)}
              onChange={(name) => setQuery({ formula: name })}
            />
          </Card>
          <Card title="Results">
            {air ? (
              <Loaded load={result}>{(data) => <Results result={data} />}</Loaded>
            ) : (
              <p class="muted">Give a temperature and an RH.</p>
            )}
          </Card>
        </div>
      </div>
      <HeatMap table={table} formula={formulas.find(({ name }) => name === formula)?.title ?? formula} />
      {table.data && (
        <div class="no-print">
          <Formulas formulas={table.data.formulas} air={result.error || result.loading ? null : air} />
        </div>
      )}
    </>
  );
}
