#pragma once

#include <string>

#include "core/base/result.hpp"

namespace dewline::storage::postgres {

// The URL's hosts, ports and database. Fails, without repeating any of it, for a URL that libpq cannot read, or that it
// would read with part of the password in the place of one of these.
Result<std::string> public_part_of(const std::string& url);

}  // namespace dewline::storage::postgres
