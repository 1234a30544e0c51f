// A stretch of time, with what the models that remember earlier ones make of it.
#pragma once

#include <optional>

#include "core/risk/light.hpp"
#include "core/risk/response.hpp"
#include "core/risk/timeline.hpp"
#include "core/risk/vtt.hpp"

namespace dewline::risk {

// How things stand at the end of a stretch with both temperature and RH.
struct MoldSoFar {
  double vtt_index = 0;
  double germination_progress = 0;        // see GerminationProgress
  double recent_germination_per_day = 0;  // the mean of the last 24 hours

  void serialize(auto& archive) { archive(vtt_index, germination_progress, recent_germination_per_day); }
};

// A stretch with both temperature and RH, and what several models derive from them.
struct AirStretch {
  TimeRange time;
  double hours;
  Air air;
  std::optional<double> surface_temperature_c;
  Air at_surface;  // see Climate::at_surface()
  Air inside;      // of an object: see Equilibrium
  double emc_pct;  // of wood, in that climate
  bool is_settled;
  FeltRh felt;  // at the end of the stretch
  double germination_per_day;
  double vtt_index_before;
  MoldSoFar mold;

  Seconds length() const { return time.to - time.from; }
};

struct ModelStretch {
  Stretch measured;
  VttIndex vtt_before;
  const AirStretch* air = nullptr;  // these two are null where the quantities are missing
  const LightSoFar* light = nullptr;

  // Calls `visit(const ModelStretch&)` with what lies in the range. Where a period or a chart's step cuts a stretch,
  // the models go on as if it had not, so a date's figures do not depend on the period.
  template <class Visit>
  void visit_part(TimeRange range, Visit visit) const {
    const TimeRange time = measured.time.within(range);
    if (time == measured.time) return visit(*this);
    if (air == nullptr) return visit({{time, measured.climate}, vtt_before, air, light});
    AirStretch cut = *air;
    cut.time = time;
    cut.hours = to_hours(time.to - time.from);
    cut.vtt_index_before = vtt_index_at(time.from);
    cut.mold.vtt_index = vtt_index_at(time.to);
    visit({{time, measured.climate}, vtt_before, &cut, light});
  }

 private:
  double vtt_index_at(Time time) const {
    VttIndex vtt = vtt_before;
    vtt.expose(air->at_surface, to_hours(time - measured.time.from));
    return vtt.value();
  }
};

}  // namespace dewline::risk
