// The RH that objects feel, and the strain between a surface that has followed the air and a core that has not yet.
// After Martens (2012), chapter 5. docs/reference/metrics.md says which figures are his, and which are unconfirmed.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/base/time.hpp"

namespace dewline::risk {

enum class Layer : std::uint8_t { canvas, bare_wood, under_paint, carving_core, whole_panel, whole_furniture };

// The hours in which each layer makes 95 % of a step in RH. The first is ours, and the rest are Martens's table 5.1.
inline constexpr std::array response_hours{4.0, 10.0, 4.3 * 24, 15.0 * 24, 26.0 * 24, 40.0 * 24};

// The size of wood across the grain, in percent over that at 45 %RH. A third party's fit to the measurements of
// Mecklenburg, Tumosa and Erhardt (1998), for 0 to 100 %RH.
constexpr double swelling_pct(double rh_pct) {
  const double x = (rh_pct - 45) / 50;
  return x * (0.6577 + x * (-0.0887 + x * 2.4119));
}

struct StrainLimits {
  double yield_pct;  // beyond it, a material does not spring back
  double crack_pct;
};

inline constexpr StrainLimits gesso_limits{0.2, 0.4};
inline constexpr StrainLimits wood_limits{0.4, 1.2};

struct TypicalObject {
  std::string_view name;  // its key in the API
  std::string_view title;
  Layer surface;
  std::optional<Layer> core;  // with none, it responds as a whole, and its joints hold it at its mean size
  StrainLimits limits;
  bool is_paint = false;
};

inline constexpr std::array typical_objects{
    TypicalObject{"canvas", "canvas and paint layers", Layer::canvas, Layer::carving_core, gesso_limits, true},
    TypicalObject{"sculpture", "the surface of carved wood", Layer::bare_wood, Layer::carving_core, wood_limits},
    TypicalObject{"panel", "wooden panels", Layer::under_paint, Layer::whole_panel, wood_limits},
    TypicalObject{"furniture", "the joints of furniture", Layer::whole_furniture, std::nullopt, wood_limits},
};

struct FeltRh {
  std::array<double, response_hours.size()> pct{};

  double of(Layer layer) const { return pct[static_cast<std::size_t>(layer)]; }
};

using LayerShares = std::array<double, response_hours.size()>;

// The share of a step in RH that each layer makes in a time. A sensor's stretches have few different lengths, so the
// last answers are kept to spare the exponentials.
class FollowedShares {
 public:
  const LayerShares& in(Seconds time) {
    Known& known = known_[static_cast<std::size_t>(time.count()) % known_.size()];
    if (known.time == time) return known.shares;
    known.time = time;
    for (std::size_t at = 0; at < known.shares.size(); ++at)
      known.shares[at] = -std::expm1(-3 * to_hours(time) / response_hours[at]);
    return known.shares;
  }

 private:
  struct Known {
    Seconds time{};
    LayerShares shares{};
  };

  std::array<Known, 64> known_{};
};

// Each layer lags behind the air by a first-order response. That is a mean whose weights fade with age, and we take it
// over the measured time alone, so that neither the first reading nor the last before a gap passes for a long history.
class Response {
 public:
  // In order.
  void add(TimeRange stretch, double rh_pct, FollowedShares& shares) {
    if (stretch.from > until_) {
      const LayerShares& lost = shares.in(stretch.from - until_);
      for (std::size_t at = 0; at < lost.size(); ++at) known_[at] *= 1 - lost[at];
    }
    const LayerShares followed = shares.in(stretch.to - stretch.from);
    for (std::size_t at = 0; at < known_.size(); ++at) {
      known_[at] += (1 - known_[at]) * followed[at];
      felt_.pct[at] += (rh_pct - felt_.pct[at]) * (followed[at] / known_[at]);
    }
    until_ = stretch.to;
  }

  const FeltRh& felt() const { return felt_; }
  void serialize(auto& archive) { archive(felt_.pct, known_, until_); }

 private:
  FeltRh felt_;
  LayerShares known_{};  // how much of each layer's memory was measured
  Time until_ = earliest_time;
};

}  // namespace dewline::risk
