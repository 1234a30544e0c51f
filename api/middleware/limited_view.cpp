#include "api/middleware/limited_view.hpp"

#include <algorithm>
#include <array>

#include "core/base/text.hpp"
#include "core/risk/guideline.hpp"
#include "service/site/spaces.hpp"

namespace dewline::api {
namespace {

enum class Filter : std::uint8_t {
  none_needed,      // the answer tells nothing of the site
  space_in_path,    // the answer is about that space and those within it
  spaces_in_query,  // likewise, for each `space`
  in_handler,       // which asks `Request::caller`
};

struct OpenRoute {
  std::string_view pattern;
  Filter filter;
};

// No route of a single sensor is here, as a sensor's readings run on wherever it is moved.
constexpr std::array open_routes{
    OpenRoute{"/v1/session/password", Filter::none_needed},
    OpenRoute{"/v1/calc", Filter::none_needed},
    OpenRoute{"/v1/calc/table", Filter::none_needed},
    OpenRoute{"/v1/calc/curves", Filter::none_needed},
    OpenRoute{"/v1/calc/advice", Filter::none_needed},
    OpenRoute{"/v1/materials", Filter::none_needed},
    OpenRoute{"/v1/spaces/{id}", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/readings", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/risk", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/risk/series", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/report.pdf", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/what-if", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/advice", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/placements", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/guidelines", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/notes", Filter::space_in_path},
    OpenRoute{"/v1/spaces/{id}/exclusions", Filter::space_in_path},
    OpenRoute{"/v1/export", Filter::spaces_in_query},
    OpenRoute{"/v1/spaces", Filter::in_handler},
    OpenRoute{"/v1/overview", Filter::in_handler},
    OpenRoute{"/v1/sensors", Filter::in_handler},
    OpenRoute{"/v1/alerts", Filter::in_handler},
    OpenRoute{"/v1/alerts/{id}", Filter::in_handler},
    OpenRoute{"/v1/events", Filter::in_handler},
    OpenRoute{"/v1/guidelines", Filter::in_handler},
};

// The site's own guidelines may be other lenders' terms.
bool are_published(std::string_view names) {
  return std::ranges::all_of(split(names, ','), [](auto name) { return risk::find_guideline(name).has_value(); });
}

}  // namespace

std::optional<Response> check_limited_view(Context& context, const Route& route, const Request& request) {
  const auto* row = std::ranges::find(open_routes, route.pattern, &OpenRoute::pattern);
  Parameters query = request.query;
  std::vector<std::string> named = query.texts("space");
  const bool names_a_sensor = query.has("sensor") || query.has("outdoor");
  if (row == open_routes.end() || names_a_sensor || (row->filter == Filter::spaces_in_query && named.empty())) {
    return problem(403, "Your account is limited to some spaces. Ask about one of them.");
  }
  if (!std::ranges::all_of(query.texts("guideline"), are_published)) {
    return problem(403, "Your account is limited to some spaces. Ask for a published guideline, or leave it out.");
  }
  if (row->filter == Filter::space_in_path) named.emplace_back(request.path_parameter("id"));
  return context.database.read([&](const storage::Snapshot& snapshot) -> std::optional<Response> {
    for (const std::string& id : named) {
      // The same answer whether it exists or not.
      const auto space = service::find_space(snapshot, id);
      if (!space || !request.caller.sees(space->id))
        return problem(404, fmt::format("You have no space {}.", quote(id)));
    }
    return std::nullopt;
  });
}

}  // namespace dewline::api
