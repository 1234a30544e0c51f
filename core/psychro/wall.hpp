// An outside wall with mass, whose inner face follows the air with a delay.
#pragma once

#include <array>
#include <chrono>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "core/base/result.hpp"

namespace dewline::psychro {

struct WallKind {
  std::string_view name;
  std::chrono::hours time_constant;
};

// The face of a thick slab makes 57 % of a step in the air within (effusivity × surface resistance)² (Carslaw and
// Jaeger, 1959, 2.7). These are for ISO 13788's 0.25 m²K/W, and effusivities of about 400, 1,200 and 2,000 J/m²K√s.
inline constexpr std::array wall_kinds{WallKind{"light", std::chrono::hours{3}},
                                       WallKind{"brick", std::chrono::hours{24}},
                                       WallKind{"stone", std::chrono::hours{72}}};

// What is older than so many time constants would count for a twentieth, and is left out.
inline constexpr int time_constants_remembered = 3;

Result<WallKind> find_wall(std::string_view name);

class WallMass {
 public:
  // A wall of unknown kind may be a window or a rampart, so it is taken as the colder of the two.
  explicit WallMass(std::optional<WallKind> kind);

  std::chrono::hours memory() const { return std::chrono::hours{weights_.size()}; }

  // From what a wall without mass would have been at each whole hour of `memory`, oldest first, and NaN where that is
  // unknown. Empty if all are.
  std::optional<double> remembered_c(std::span<const double> massless_c) const;

  double face_c(std::optional<double> remembered_c, double massless_c) const;

 private:
  bool is_known_;
  std::vector<double> weights_;  // oldest first
};

}  // namespace dewline::psychro
