// Dewline's own sensor node. docs/reference/node-payload.md describes its frames.
#pragma once

#include "core/codec/decoded.hpp"

namespace dewline::codec {

Decoded decode_dewline_node(const Frame& frame);

}  // namespace dewline::codec
