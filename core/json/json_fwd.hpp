// For headers, which only need to name the type.
#pragma once

#include <nlohmann/json_fwd.hpp>

namespace dewline {

using Json = nlohmann::ordered_json;  // members keep their order, so that an answer reads as it was built

}  // namespace dewline
