#include "service/transfer/export.hpp"

#include "api/routes/table.hpp"

namespace dewline::api {
namespace {

Result<Response> get_export(Context& context, Request& request) {
  const service::ExportQuery query = service::read_export_query(request.query);
  if (const auto checked = request.query.finish(); !checked) return pass_on(checked);
  const std::string file_name =
      fmt::format("{}.{}", query.ids.size() == 1 ? query.ids.front() : "readings", query.format.name);
  return service::start_export(context, query).map([&](service::NextPiece next_piece) {
    return Response{.content_type = std::string{query.format.media_type},
                    .headers = {save_as(file_name)},
                    .make_piece = std::move(next_piece)};
  });
}

}  // namespace

Routes export_routes() {
  return {{"GET", "/v1/export", {Access::read, LimitedView::spaces_in_query}, get_export, with_query, Lane::bulk}};
}

}  // namespace dewline::api
