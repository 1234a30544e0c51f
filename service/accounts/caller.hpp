// Who has sent a request.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "core/base/time.hpp"

namespace dewline::service {

struct Caller {
  enum class Via : std::uint8_t { nothing, password, token, no_auth };
  // A `read` token is a viewer. From viewer on, each may do all that the one before may.
  enum class Role : std::uint8_t { stranger, ingest, viewer, editor, admin };

  Via via = Via::nothing;
  Role role = Role::stranger;
  std::string name;  // the account's or the token's
  std::optional<Time> expires_at;
  std::optional<std::set<std::string>> only_spaces;  // a limited viewer's, with those within them

  bool is_limited() const { return only_spaces.has_value(); }
  bool sees(const std::optional<std::string>& space_id) const {
    return !only_spaces || (space_id && only_spaces->contains(*space_id));
  }
  bool operator==(const Caller&) const = default;
};

constexpr std::string_view name_of(Caller::Via via) {
  constexpr std::array names{"nothing", "password", "token", "no_auth"};
  return names.at(static_cast<std::size_t>(via));
}

constexpr std::string_view name_of(Caller::Role role) {
  constexpr std::array names{"stranger", "ingest", "viewer", "editor", "admin"};
  return names.at(static_cast<std::size_t>(role));
}

}  // namespace dewline::service
