// What the routes for alerts, rules, destinations and events read from a request.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "api/routes/records.hpp"
#include "service/site/sensors.hpp"
#include "service/site/spaces.hpp"

namespace dewline::api {

// 0, which nothing has, if the path's `{id}` is not a number.
inline std::int64_t numeric_id(const Request& request) { return parse_integer(request.path("id")).value_or(0); }

inline Failure no_such(std::string_view what, const Request& request) {
  return not_found("There is no {} {}.", what, quote(request.path("id")));
}

// A sensor and a space that a request may name.
struct Named {
  std::optional<storage::Sensor> sensor;
  std::optional<storage::Space> space;

  static Result<Named> find(const storage::Snapshot& snapshot, const std::optional<std::string>& sensor_id,
                            const std::optional<std::string>& space_id) {
    Named named;
    Result<> found;
    if (sensor_id) found = service::find_sensor(snapshot, *sensor_id).map([&](const auto& it) { named.sensor = it; });
    if (space_id && found)
      found = service::find_space(snapshot, *space_id).map([&](const auto& it) { named.space = it; });
    return found.map([&] { return named; });
  }

  storage::SubjectKey keys() const {
    return {sensor ? std::optional{sensor->key} : std::nullopt, space ? std::optional{space->key} : std::nullopt};
  }
};

// A list that runs from the highest id down.
class Page {
 public:
  explicit Page(Parameters& query)
      : limit_(static_cast<std::size_t>(query.integer("limit", 1, 10'000).value_or(1000))),
        before_(query.integer("before", 1, INT64_MAX).value_or(INT64_MAX)) {}

  std::int64_t before() const { return before_; }
  std::size_t rows_to_read() const { return limit_ + 1; }

  // Cuts the rows to the page, and gives the next one's URL.
  template <class Rows>
  std::optional<std::string> cut(Rows& rows, const Request& request) const {
    if (rows.size() <= limit_) return std::nullopt;
    rows.resize(limit_);
    std::string url = fmt::format("{}?before={}", request.pattern, rows.back().id);
    for (const std::string_view part : split(request.raw_query(), '&')) {
      if (!part.empty() && !part.starts_with("before=")) url += fmt::format("&{}", part);
    }
    return url;
  }

 private:
  std::size_t limit_;
  std::int64_t before_;
};

}  // namespace dewline::api
