#include "core/risk/assessment.hpp"

#include <utility>

#include "core/risk/air_tally.hpp"
#include "core/risk/compliance.hpp"
#include "core/risk/light_tally.hpp"
#include "core/risk/verdicts.hpp"

namespace dewline::risk {

class Assessment::Pass {
 public:
  Pass(TimeRange range, Time now, Options options)
      : options_(std::move(options)),
        timeline_(range, now, options_.what_if),
        air_(options_.sensitivity()),
        light_(timeline_.elapsed().to, options_),
        guidelines_(range, options_) {}

  void add(const HeldReading& reading) {
    timeline_.add(reading, [this](const Stretch& stretch) { take(stretch); });
  }

  Report finish() {
    timeline_.finish([this](const Stretch& stretch) { take(stretch); });
    const Time end = timeline_.elapsed().to;
    Report report{.range = timeline_.range()};
    air_.write(report, end);
    light_.write(report.light, end);
    guidelines_.finish(report, end);
    add_verdicts(report, options_, end);
    return report;
  }

 private:
  void take(const Stretch& stretch) {
    guidelines_.add(stretch);
    if (stretch.time.from < timeline_.range().from) {
      air_.warm_up(stretch, timeline_.range().from);
      light_.warm_up(stretch);
    } else if (stretch.time.from < timeline_.range().to) {
      air_.add(stretch);
      light_.add(stretch);
    }
  }

  Options options_;
  Timeline timeline_;
  AirTally air_;
  LightTally light_;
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
