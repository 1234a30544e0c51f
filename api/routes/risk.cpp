#include "service/risk/risk.hpp"

#include "api/routes/records.hpp"
#include "api/routes/table.hpp"
#include "core/risk/parameters.hpp"
#include "core/risk/report_json.hpp"
#include "service/risk/level_finder.hpp"
#include "service/site/guidelines.hpp"

namespace dewline::api {
namespace {

using storage::Snapshot;

constexpr std::array model_parameters{"materials", "vtt_class", "activation_energy", "light_sensitivity",
                                      "light_budget"};

struct RiskQuery {
  service::Subject subject;
  TimeRange range;
  psychro::UnitSystem units;
  risk::Options options;
};

// risk::read_options knows only the published guidelines, so it is given the other parameters alone.
Result<risk::Options> read_options(const Snapshot& snapshot, Parameters& query, risk::Options options) {
  const auto guidelines =
      query.parsed("guideline", [&](std::string_view names) { return service::find_guidelines(snapshot, names); });
  if (guidelines) options.guidelines = *guidelines;
  Parameters others;
  for (const char* name : model_parameters) {
    if (const auto given = query.text(name)) others.add(name, *given);
  }
  options = risk::read_options(others, std::move(options));
  return others.finish().map([&] { return options; });
}

// The subject's own options, with what the query replaces. The caller finishes the query.
Result<RiskQuery> read_query(const Snapshot& snapshot, Request& request, Time now) {
  return find_subject(snapshot, request).and_then([&](const service::Subject& subject) {
    const TimeRange range = service::risk_range(snapshot, *subject.history, request.query.range(), now);
    return read_options(snapshot, request.query, service::options_for(snapshot, subject, range))
        .map([&](const risk::Options& options) {
          return RiskQuery{subject, range, read_units(request.query), options};
        });
  });
}

void read_what_if(Parameters& query, RiskQuery& asked) {
  const double own_factor = asked.options.what_if.temperature_factor;
  asked.options.what_if = risk::read_what_if(query, asked.units);
  if (!query.has("temperature_factor")) asked.options.what_if.temperature_factor = own_factor;
}

// Answers with `answer(snapshot, query, now)`, which reads what else it wants and finishes the query.
template <class Answer>
Result<Response> judge(Context& context, Request& request, Answer answer) {
  const Time now = context.now();
  return context.database.read([&](const Snapshot& snapshot) {
    return read_query(snapshot, request, now).and_then([&](const RiskQuery& asked) {
      return answer(snapshot, asked, now);
    });
  });
}

risk::Report report_for(const Snapshot& snapshot, const RiskQuery& asked, Time now) {
  return service::assess(snapshot, *asked.subject.judged_history, asked.range, now, asked.options);
}

void write_risk(json::Writer& out, const Snapshot& snapshot, const RiskQuery& asked, Time now) {
  risk::write_fields(out, report_for(snapshot, asked, now), asked.units);
}

// A summary of the space's own series must not reassure while another sensor in it shows worse.
void mention_worse_overall(risk::Report& report, const service::Levels& overall, bool has_other_options) {
  const auto mention = [&](risk::Verdict& own, risk::Level level) {
    own.summary += fmt::format(R"( But the overall level is "{}", counting every sensor and space in this one{}.)",
                               name_of(level), has_other_options ? " with its saved settings" : "");
  };
  const std::array<risk::Verdict*, service::level_parts.size() - 1> parts{
      &report.mold, &report.corrosion, &report.condensation, &report.chemical, &report.mechanical, &report.light};
  for (std::size_t at = 0; at < parts.size(); ++at) {
    if (overall.parts[at] > parts[at]->level) mention(*parts[at], *overall.parts[at]);
  }
  const auto level = overall.parts.back();
  const auto explains_it = [&](const risk::Compliance& own) {
    return own.sets_level && own.level != risk::Level::unknown && own.level >= level;
  };
  if (std::ranges::any_of(report.guidelines, explains_it)) return;
  for (risk::Compliance& own : report.guidelines) {
    if (own.sets_level && level > own.level) mention(own, *level);
  }
}

Result<Response> get_risk(Context& context, Request& request) {
  return judge(context, request, [&](const Snapshot& snapshot, const RiskQuery& asked, Time now) -> Result<Response> {
    if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
    if (!asked.subject.key.space) {
      return json_response([&](json::Writer& out) { write_risk(out, snapshot, asked, now); });
    }
    service::LevelFinder tree{context, snapshot, request.query.range(), now};
    const auto overall = tree.of(storage::spaces::find(snapshot, *asked.subject.key.space).value());
    const auto is_given = [&](const char* name) { return request.query.has(name); };
    risk::Report report = report_for(snapshot, asked, now);
    mention_worse_overall(report, overall, is_given("guideline") || std::ranges::any_of(model_parameters, is_given));
    return json_response([&](json::Writer& out) {
      risk::write_fields(out, report, asked.units);
      out.key("overall").object([&] { service::write_fields(out, overall); });
    });
  });
}

// The shortest of these that gives a chart no more points than it can show.
Seconds default_step(Seconds length) {
  using namespace std::chrono_literals;
  constexpr int most_points = 1000;
  for (const Seconds step : {1h, 6h, 24h}) {
    if (length <= step * most_points) return step;
  }
  return std::chrono::ceil<std::chrono::weeks>(length / most_points);
}

Result<Response> get_risk_series(Context& context, Request& request) {
  return judge(context, request, [&](const Snapshot& snapshot, RiskQuery asked, Time now) {
    const Seconds elapsed = std::min(asked.range.to, now) - asked.range.from;
    const Seconds step = request.query.duration("every").value_or(default_step(elapsed));
    read_what_if(request.query, asked);
    return request.query.finish()
        .and_then([&] {
          return service::risk_series(snapshot, *asked.subject.judged_history, asked.range, now, step, asked.options);
        })
        .map([&](const risk::Series& series) {
          return json_response([&](json::Writer& out) { risk::write_fields(out, series, asked.units); });
        });
  });
}

Result<Response> get_what_if(Context& context, Request& request) {
  return judge(context, request, [&](const Snapshot& snapshot, const RiskQuery& actual, Time now) -> Result<Response> {
    RiskQuery changed = actual;
    read_what_if(request.query, changed);
    if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
    if (!request.query.has("warmer_by") && !changed.options.what_if.changes_anything()) {
      return invalid("Say what would be different: give warmer_by, hold_rh_min or hold_rh_max.");
    }
    return json_response([&](json::Writer& out) {
      out.key("actual").object([&] { write_risk(out, snapshot, actual, now); });
      out.key("what_if").object([&] { write_risk(out, snapshot, changed, now); });
    });
  });
}

}  // namespace

Routes risk_routes() {
  return {
      {"GET", "/v1/sensors/{id}/risk", Access::read, get_risk, with_query},
      {"GET", "/v1/spaces/{id}/risk", {Access::read, LimitedView::space_in_path}, get_risk, with_query},
      {"GET", "/v1/sensors/{id}/risk/series", Access::read, get_risk_series, with_query},
      {"GET", "/v1/spaces/{id}/risk/series", {Access::read, LimitedView::space_in_path}, get_risk_series, with_query},
      {"GET", "/v1/sensors/{id}/what-if", Access::read, get_what_if, with_query},
      {"GET", "/v1/spaces/{id}/what-if", {Access::read, LimitedView::space_in_path}, get_what_if, with_query},
  };
}

}  // namespace dewline::api
