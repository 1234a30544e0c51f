// All that later periods need of a month, and its form in the cache.
#pragma once

#include <vector>

#include "core/base/bytes.hpp"
#include "core/base/fingerprint.hpp"
#include "core/risk/hazard_tallies.hpp"
#include "core/risk/model_run.hpp"
#include "core/risk/rule_tally.hpp"

namespace dewline::risk {

// The end of a month, or of a part of one.
struct Checkpoint {
  Outset outset;
  HazardTallies tallies;  // since the one before

  void serialize(auto& archive) { archive(outset.time, outset.state, tallies); }
};

// Numbers are kept exactly, and alike on every machine.
Bytes pack(const std::vector<Checkpoint>& parts);
Bytes pack(const std::vector<RuleTally>& parts);
// Empty if the bytes are not such parts.
std::optional<std::vector<Checkpoint>> unpack_checkpoints(ByteView bytes, const Options& options);
std::optional<std::vector<RuleTally>> unpack_rule_tallies(ByteView bytes, const Options& options);

// Besides its readings, a month's checkpoints depend on the state in which it began, on the models, and on the limits
// of light if it had any light. Guidelines are no part of them.
Fingerprint fingerprint_of(ModelState state);
Fingerprint fingerprint_of_models(const Options& options);
Fingerprint fingerprint_of_light_limits(const Options& options);

// Besides its readings, what a BandPass makes of a month depends on this alone.
Fingerprint fingerprint_of_bands(const Guideline& guideline, const Options& options);

}  // namespace dewline::risk
