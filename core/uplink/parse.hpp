// Recognises a network server's message by its shape.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"
#include "core/uplink/event.hpp"

namespace dewline::uplink {

struct Message {
  std::string_view body;  // JSON or protobuf
  // ChirpStack names the kind of event outside the body: in `?event=`, or at the end of the MQTT topic. May be empty.
  std::string_view event_name;
};

// Usually one event; Netmore sends several in one body. Fails for an unknown shape, and for a malformed field, which
// the error names.
Result<std::vector<Event>> parse(const Message& message);

// The token in AWS IoT Core's destination handshake, and empty for any other body. Anyone can send one, so the token is
// at most 2048 characters of base64's alphabets, and the URL that comes with it is never read.
std::optional<std::string> aws_confirmation_token(std::string_view body);

}  // namespace dewline::uplink
