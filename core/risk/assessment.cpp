#include "core/risk/assessment.hpp"

#include <utility>

#include "core/risk/compliance.hpp"
#include "core/risk/guideline_verdicts.hpp"
#include "core/risk/hazard_tallies.hpp"

namespace dewline::risk {

class Assessment::Pass {
 public:
  Pass(TimeRange range, Time now, Options options)
      : options_(std::move(options)),
        timeline_(range, now, options_.what_if),
        hazards_({options_, timeline_.elapsed()}),
        guidelines_(range, options_) {}

  void add(const HeldReading& reading) {
    timeline_.add(reading, [this](const Stretch& stretch) { take(stretch); });
  }

  Report finish() {
    timeline_.finish([this](const Stretch& stretch) { take(stretch); });
    const Time end = timeline_.elapsed().to;
    Report report{.range = timeline_.range()};
    hazards_.write(report, options_, end);
    guidelines_.finish(report, end);
    judge_guidelines(report);
    return report;
  }

 private:
  void take(const Stretch& stretch) {
    guidelines_.add(stretch);
    if (stretch.time.from < timeline_.range().from) {
      hazards_.warm_up(stretch);
    } else if (stretch.time.from < timeline_.range().to) {
      hazards_.add(stretch);
    }
  }

  Options options_;
  Timeline timeline_;
  HazardTallies hazards_;
  GuidelineTally guidelines_;
};

Assessment::Assessment(TimeRange range, Time now, Options options)
    : pass_(std::make_unique<Pass>(range, now, std::move(options))) {}
Assessment::Assessment(Assessment&&) noexcept = default;
Assessment& Assessment::operator=(Assessment&&) noexcept = default;
Assessment::~Assessment() = default;

void Assessment::add(const HeldReading& reading) { pass_->add(reading); }
Report Assessment::finish() { return pass_->finish(); }

}  // namespace dewline::risk
