#include "api/http/target.hpp"

#include <boost/url/encode.hpp>
#include <boost/url/parse.hpp>
#include <boost/url/rfc/pchars.hpp>

#include "core/base/text.hpp"

namespace dewline::api {
namespace {

// Browsers and network servers leave characters such as `[` and `|` as they are, which RFC 3986 forbids.
std::string escape_stray_characters(std::string_view text) {
  constexpr auto allowed = boost::urls::pchars + '/' + '?';
  std::vector<std::string> pieces;  // between the % signs, which begin the client's own escapes
  for (const std::string_view piece : split(text, '%')) pieces.push_back(boost::urls::encode(piece, allowed));
  return join(pieces, "%");
}

}  // namespace

Result<Target> parse_target(std::string_view text) {
  const std::string escaped = escape_stray_characters(text);
  const auto url = text.starts_with('/') ? boost::urls::parse_origin_form(escaped) : boost::urls::parse_uri(escaped);
  if (!url) return invalid("The URL is malformed. Write a literal % as %25.");
  Target target;
  for (const std::string& segment : url->segments()) {
    if (!segment.empty()) target.segments.push_back(segment);
  }
  for (const auto& parameter : url->params()) {
    if (!parameter.key.empty()) target.query.add(parameter.key, parameter.value);
  }
  return target;
}

}  // namespace dewline::api
