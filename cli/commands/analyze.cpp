#include "cli/commands/table.hpp"
#include "cli/config.hpp"
#include "cli/logger_files.hpp"
#include "cli/progress.hpp"
#include "core/base/text.hpp"
#include "core/json/json.hpp"
#include "core/risk/parameters.hpp"
#include "core/risk/report_json.hpp"
#include "service/platform/time_zones.hpp"
#include "service/risk/analysis.hpp"
#include "service/risk/calculator.hpp"

namespace dewline::cli {
namespace {

using psychro::UnitSystem;

constexpr std::size_t line_width = 100;

// Breaks between words, and indents the further lines.
std::string wrap(std::string line, std::string_view text) {
  const std::size_t indent = line.size();
  std::string lines;
  for (const std::string_view word : split(text, ' ')) {
    if (line.size() > indent && line.size() + word.size() >= line_width) {
      lines.append(line).append("\n");
      line.assign(indent, ' ');
    }
    line.append(line.size() > indent ? " " : "").append(word);
  }
  return lines + line + '\n';
}

struct Labelled {
  std::string_view label;
  risk::Figure value;
  int decimals;
  std::string_view unit;
};

std::string describe_part(std::string_view title, const risk::Verdict& verdict,
                          std::initializer_list<Labelled> figures) {
  const std::string start = fmt::format("  {:<13} {:<8} ", title, name_of(verdict.level));
  std::vector<std::string> known;
  for (const auto& [label, value, decimals, unit] : figures) {
    if (value) known.push_back(fmt::format("{} {:.{}f}{}", label, *value, decimals, unit));
  }
  return wrap(start, verdict.summary) +
         (known.empty() ? "" : wrap(std::string(start.size(), ' '), "(" + join(known, ", ") + ")"));
}

std::string describe_parts(const risk::Report& r, UnitSystem units) {
  const auto margin = psychro::conversion_for("min_margin_c", units);
  const std::string degrees = fmt::format(" {}", margin.symbol);
  std::string text = describe_part(
      "Mold", r.mold, {{"risk factor", r.mold.risk_factor, 2}, {"highest VTT index", r.mold.vtt_index_max, 2}});
  text +=
      describe_part("Corrosion", r.corrosion,
                    {{"highest EMC", r.corrosion.max_emc_pct, 1, " %"}, {"wet for", r.corrosion.wet_hours, 0, " h"}});
  text += describe_part("Condensation", r.condensation,
                        {{"least margin", margin.from_metric(r.condensation.min_margin_c), 1, degrees}});
  text += describe_part(
      "Chemical", r.chemical,
      {{"TWPI", r.chemical.twpi_years, 1, " years"}, {"lifetime multiplier", r.chemical.lifetime_multiplier, 2}});
  text += describe_part("Mechanical", r.mechanical,
                        {{"lowest EMC", r.mechanical.min_emc_pct, 1, " %"},
                         {"dimensional change", r.mechanical.dimensional_change_pct, 2, " %"}});
  if (r.light.lux_hours) text += describe_part("Light", r.light, {{"dose", r.light.lux_hours, 0, " lux hours"}});
  for (const risk::Compliance& guideline : r.guidelines) {
    text += describe_part(
        guideline.name, guideline,
        {{"in band", guideline.in_band_pct, 1, " %"}, {"all rules met", guideline.all_rules_pct, 1, " %"}});
  }
  return text;
}

std::string describe(const service::SensorAnalysis& sensor, const TimeZone& zone, UnitSystem units) {
  const risk::Report& report = sensor.report;
  const auto day = [&zone](Time time) { return format_rfc3339(time, zone.offset_at(time)).substr(0, 10); };
  const std::string& name = sensor.name.empty() ? sensor.id : sensor.name;
  std::string text = fmt::format("\n{}: {}\n  {} to {}, {} readings, {:.0f} % covered", name.empty() ? "Sensor" : name,
                                 name_of(worst_level(report)), day(report.range.from),
                                 day(report.range.to - Seconds{1}), sensor.readings, report.coverage.pct);
  if (report.mean_temperature_c && report.mean_rh_pct) {
    const auto degrees = psychro::conversion_for("temperature_c", units);
    text += fmt::format(", mean {:.1f} {} and {:.1f} %RH", degrees.from_metric(*report.mean_temperature_c),
                        degrees.symbol, *report.mean_rh_pct);
  }
  return text + '\n' + describe_parts(report, units);
}

std::string as_text(const service::Analysis& analysis, const TimeZone& zone, UnitSystem units) {
  std::string text;
  for (const service::FileReport& file : analysis.files) text += describe(file);
  for (const service::SensorAnalysis& sensor : analysis.sensors) text += describe(sensor, zone, units);
  return text;
}

std::string as_json(const service::Analysis& analysis, UnitSystem units) {
  return json::object_text([&](json::Writer& out) {
           out.key("sensors").objects(analysis.sensors, [&](const service::SensorAnalysis& sensor) {
             out.field("id", sensor.id)
                 .field("name", sensor.name.empty() ? sensor.id : sensor.name)
                 .field("readings", sensor.readings);
             out.key("risk").object([&] { risk::write_fields(out, sensor.report, units); });
           });
           out.key("files").raw(json::dump(analysis.files));
         }) +
         '\n';
}

Result<Action> prepare_analyze(Parameters& options) {
  const auto config = start_with_config(options);
  if (!config) return pass_on(config);
  const auto files = read_files(options);
  auto file_options = service::read_file_options(options);
  file_options.needs_ids = false;
  const TimeZone zone = service::read_time_zone(options);
  const TimeRange range = options.range();
  const risk::Options risk_options = risk::read_options(options);
  const UnitSystem units = service::read_units(options);
  const bool wants_json = options.flag("json");
  return options.finish().map([&]() -> Action {
    return [=]() -> Result<> {
      const auto settled = file_options.in(config->settings, service::system_time());
      const auto analysis =
          service::analyze_files(files, settled, range, risk_options, ProgressLine{"Reading"}.updater());
      if (!analysis) return pass_on(analysis);
      if (analysis->sensors.empty())
        return invalid("There are no readings to analyze: no row has both a time and a value.");
      return print(wants_json ? as_json(*analysis, units) : as_text(*analysis, zone, units));
    };
  });
}

}  // namespace

Commands analyze_commands() {
  return {{"analyze", "Show the risk in logger files, with no server or database",
           with_file_options({{"from", "TIME", "Where the period starts (default: the first reading)"},
                              {"to", "TIME", "Where it ends (default: the last reading)"},
                              {"materials", "LIST", "What the collection is made of, with commas"},
                              {"guideline", "LIST", "The guidelines to judge by, with commas"},
                              units_option,
                              json_option,
                              config_option}),
           prepare_analyze}};
}

}  // namespace dewline::cli
