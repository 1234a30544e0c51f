#include "api/http/message.hpp"

#include <algorithm>
#include <boost/beast/http/status.hpp>

#include "core/base/text.hpp"

namespace dewline::api {
namespace {

std::string_view find_text(const NamedTexts& texts, std::string_view name) {
  const auto found = std::ranges::find(texts, name, &NamedTexts::value_type::first);
  return found == texts.end() ? std::string_view{} : found->second;
}

int status_of(ErrorKind kind) {
  switch (kind) {
    case ErrorKind::invalid: return 400;
    case ErrorKind::not_found: return 404;
    case ErrorKind::conflict: return 409;
    case ErrorKind::too_large: return 413;
    case ErrorKind::unavailable: return 503;
    case ErrorKind::internal: break;
  }
  return 500;
}

}  // namespace

std::string_view Request::header(std::string_view lower_case_name) const { return find_text(headers, lower_case_name); }

std::string_view Request::path(std::string_view name) const { return find_text(path_parameters, name); }

std::string_view Request::raw_query() const {
  const std::size_t mark = target.find('?');
  return mark == std::string::npos ? std::string_view{} : std::string_view{target}.substr(mark + 1);
}

Response ok(Json body) { return {.content_type = "application/json", .body = json::dump(std::move(body)) + '\n'}; }

Response created(Json body) {
  Response response = ok(std::move(body));
  response.status = 201;
  return response;
}

Response problem(int status, std::string_view detail) {
  // RFC 9110 renamed 413, and Beast has the older name.
  const std::string_view title = status == 413
                                     ? "Content Too Large"
                                     : boost::beast::http::obsolete_reason(boost::beast::http::int_to_status(status));
  Response response = ok({{"type", "about:blank"}, {"title", title}, {"status", status}, {"detail", detail}});
  response.status = status;
  response.content_type = "application/problem+json";
  if (status == 401) response.headers.emplace_back("WWW-Authenticate", "Bearer");
  if (status == 503) response.headers.emplace_back("Retry-After", "5");
  return response;
}

Response problem(const Error& error) { return problem(status_of(error.kind), error.message); }

std::pair<std::string, std::string> save_as(std::string_view file_name) {
  std::string name{file_name};
  std::ranges::replace_if(
      name, [](char c) { return !is_letter(c) && !is_digit(c) && c != '.' && c != '_'; }, '-');
  return {"Content-Disposition", fmt::format("attachment; filename=\"{}\"", name)};
}

}  // namespace dewline::api
