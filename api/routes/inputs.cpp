#include "api/routes/inputs.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "core/base/text.hpp"

namespace dewline::api {
namespace {

// One conversion for each distinct key. Remembered, since a post of readings asks again for every one.
const std::vector<psychro::Conversion>& spellings_of(std::string_view metric_key) {
  thread_local std::map<std::string, std::vector<psychro::Conversion>, std::less<>> known;
  if (const auto found = known.find(metric_key); found != known.end()) return found->second;
  auto& spellings = known[std::string{metric_key}];
  using enum psychro::UnitSystem;
  for (const auto units : {metric, imperial, si}) {
    auto conversion = psychro::conversion_for(metric_key, units);
    if (units == metric || conversion.key != metric_key) spellings.push_back(std::move(conversion));
  }
  return spellings;
}

}  // namespace

Result<service::Subject> find_subject(const storage::Snapshot& snapshot, const Request& request) {
  using enum service::Subject::Kind;
  return service::find_subject(snapshot, request.pattern.starts_with("/v1/spaces/") ? space : sensor,
                               request.path("id"));
}

bool has_amount(json::Fields& fields, std::string_view metric_key) {
  return std::ranges::any_of(spellings_of(metric_key), [&](const auto& spelling) { return fields.has(spelling.key); });
}

std::optional<double> read_amount(json::Fields& fields, std::string_view metric_key, double min, double max) {
  constexpr double any = std::numeric_limits<double>::max();
  std::optional<double> amount;
  for (const psychro::Conversion& spelling : spellings_of(metric_key)) {
    const auto given = fields.number(spelling.key, -any, any);
    if (!given) continue;
    if (amount) fields.refuse(spelling.key, "It is given in another unit too.");
    amount = spelling.to_metric(*given);
    if (*amount >= min && *amount <= max) continue;
    const auto shown = [&](double limit) { return format_number(round_to(spelling.from_metric(limit), 3)); };
    fields.refuse(spelling.key,
                  fmt::format("{} is not between {} and {}.", format_number(*given), shown(min), shown(max)));
    return std::nullopt;
  }
  return amount;
}

}  // namespace dewline::api
