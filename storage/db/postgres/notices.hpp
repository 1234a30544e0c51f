// The NOTIFY statements that go with a commit.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/bytes.hpp"

namespace dewline::storage::postgres {

// Gathered here and sent with the COMMIT, since a NOTIFY for each write would cost a round trip.
class Notices {
 public:
  void add(ByteView part) { parts_.push_back(to_hex(part)); }

  // Sees each statement, so that a part is undone with its savepoint, as a NOTIFY would be. These are not nested.
  void follow(std::string_view sql);

  // The statements that send the parts, which are then forgotten.
  std::string take_script();

  void clear() { *this = {}; }

 private:
  std::vector<std::string> parts_;
  std::size_t count_at_savepoint_ = 0;
};

// An expression for the name of this installation's channel.
std::string channel_sql();

// The message in a notification's payload, unless this process sent it.
std::optional<Bytes> message_from_peer(std::string_view payload);

}  // namespace dewline::storage::postgres
