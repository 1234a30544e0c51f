// From the stores' portable SQL to PostgreSQL's.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace dewline::storage::postgres {

std::string translate(std::string_view sql);

// A SELECT, or an INSERT of one row of values, made to take an array for each parameter and to run for each place in
// them, in order. The SELECT's rows get a last column, which is their place, from 1.
std::string translate_for_arrays(std::string_view sql);

// Empty for a statement that cannot take arrays. Otherwise the number of its first parameters in which its calls must
// differ: an INSERT that updates on a conflict cannot do so twice to one row.
std::optional<std::size_t> key_size_in_arrays(std::string_view sql);

}  // namespace dewline::storage::postgres
