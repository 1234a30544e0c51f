#include "cli/audit.hpp"

#include "service/accounts/users.hpp"

namespace dewline::cli {

Result<> audit(service::Context& context, std::string_view command, std::string_view target, std::string_view detail) {
  return context.database.write([&](storage::Transaction& tx) -> Result<> {
    service::audit_command(tx, context.now(), command, target, detail);
    return {};
  });
}

}  // namespace dewline::cli
