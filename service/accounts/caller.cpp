#include "service/accounts/caller.hpp"

#include <pwd.h>
#include <unistd.h>

#include "core/base/text.hpp"

namespace dewline::service {

Caller Caller::at_command_line(std::string_view command, std::string_view target, std::string_view detail) {
  const passwd* user = getpwuid(geteuid());
  return {.via = Via::command,
          .role = Role::admin,
          .name = user != nullptr ? printable(user->pw_name) : std::to_string(geteuid()),
          .action = Action{.name = std::string{command}, .target = printable(target), .detail = std::string{detail}}};
}

}  // namespace dewline::service
