#include "storage/db/postgres/url.hpp"

#include <libpq-fe.h>

#include <memory>
#include <vector>

#include "core/base/text.hpp"

namespace dewline::storage::postgres {
namespace {

std::string_view value_of(const PQconninfoOption* options, std::string_view keyword) {
  for (; options->keyword != nullptr; ++options) {
    if (options->keyword == keyword && options->val != nullptr) return options->val;
  }
  return "";
}

std::string pair_up(std::string_view hosts, std::string_view ports) {
  const auto each_port = split(ports, ',');
  std::vector<std::string> addresses;
  for (const std::string_view host : split(hosts, ',')) {
    const std::string_view port = addresses.size() < each_port.size() ? each_port[addresses.size()] : "";
    addresses.push_back(port.empty() ? std::string{host} : fmt::format("{}:{}", host, port));
  }
  return join(addresses, ",");
}

}  // namespace

Result<std::string> public_part_of(const std::string& url) {
  // libpq's own complaints quote the URL.
  const std::unique_ptr<PQconninfoOption, void (*)(PQconninfoOption*)> options{PQconninfoParse(url.c_str(), nullptr),
                                                                               PQconninfoFree};
  if (options) {
    const std::string_view ports = value_of(options.get(), "port");
    std::string shown = fmt::format("postgres://{}/{}", pair_up(value_of(options.get(), "host"), ports),
                                    value_of(options.get(), "dbname"));
    if (shown.find_first_of("@=") == std::string::npos &&
        ports.find_first_not_of("0123456789,") == std::string_view::npos) {
      return shown;
    }
  }
  return invalid(
      "The database's URL cannot be read. Write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE?OPTION=VALUE, with "
      "%40 for @, %2F for / and %25 for % in the password.");
}

}  // namespace dewline::storage::postgres
