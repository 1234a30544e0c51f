#include "cli/audit.hpp"

#include "service/accounts/audit.hpp"

namespace dewline::cli {

Result<> audit(service::Context& context, std::string_view command, std::string_view target, std::string_view detail) {
  return context.database.write([&](storage::Transaction& tx) -> Result<> {
    service::audit(tx, context.now(), service::Caller::at_command_line(command, target, detail));
    return {};
  });
}

}  // namespace dewline::cli
