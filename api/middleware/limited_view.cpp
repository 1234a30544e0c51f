#include "api/middleware/limited_view.hpp"

#include <algorithm>

#include "core/base/text.hpp"
#include "core/risk/guideline.hpp"

namespace dewline::api {
namespace {

// The site's own guidelines may be other lenders' terms.
bool are_published(std::string_view names) {
  return std::ranges::all_of(split(names, ','), [](auto name) { return risk::find_guideline(name).has_value(); });
}

}  // namespace

std::optional<Response> check_limited_view(const Route& route, const Request& request) {
  const LimitedView view = route.permission.limited_view;
  Parameters query = request.query;
  std::vector<std::string> named = query.texts("space");
  const bool names_a_sensor = query.has("sensor") || query.has("outdoor");
  if (view == LimitedView::refused || names_a_sensor || (view == LimitedView::spaces_in_query && named.empty())) {
    return problem(403, "Your account is limited to some spaces. Ask about one of them.");
  }
  if (!std::ranges::all_of(query.texts("guideline"), are_published)) {
    return problem(403, "Your account is limited to some spaces. Ask for a published guideline, or leave it out.");
  }
  if (view == LimitedView::space_in_path) named.emplace_back(request.path("id"));
  for (const std::string& id : named) {
    if (const auto seen = request.caller.check_sees(id); !seen) return problem(seen.error());
  }
  return std::nullopt;
}

}  // namespace dewline::api
