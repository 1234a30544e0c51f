#include "service/alerts/last_round.hpp"

#include <algorithm>
#include <vector>

#include "core/base/text.hpp"
#include "storage/db/installation.hpp"

namespace dewline::service::alerts {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view setting_name = "alerts_judged_at";  // a time for each share, with commas between them
constexpr Seconds noted_every = 5min;

std::vector<Time> last_rounds(const storage::Snapshot& snapshot) {
  const std::string text = storage::settings::get(snapshot, setting_name).value_or("");
  std::vector<Time> times;
  for (const std::string_view time : split(text, ',')) times.push_back(parse_rfc3339(time).value_or(earliest_time));
  if (times.empty()) times.push_back(earliest_time);
  return times;
}

// The clock may have been set back since.
Time stalest_of(const std::vector<Time>& times, Time now) {
  return std::ranges::max(times, {}, [now](Time time) { return abs(now - time); });
}

}  // namespace

Result<> note_round(Context& context, Share share) {
  const Time now = context.now();
  const std::vector<Time> noted = context.database.read(last_rounds);
  if (noted.size() == share.count && abs(now - noted[share.index]) < noted_every) return {};
  return context.database.write([&](storage::Transaction& tx) -> Result<> {
    std::vector<Time> times = last_rounds(tx);
    // A new share may hold subjects from any of the old ones.
    if (times.size() != share.count) times.assign(share.count, stalest_of(times, now));
    times[share.index] = now;
    std::vector<std::string> texts(times.size());
    std::ranges::transform(times, texts.begin(), [](Time time) { return format_rfc3339(time); });
    storage::settings::set(tx, setting_name, join(texts, ","));
    return {};
  });
}

bool are_being_judged(const storage::Snapshot& snapshot, Time now) {
  return abs(now - stalest_of(last_rounds(snapshot), now)) <= 3 * noted_every;
}

}  // namespace dewline::service::alerts
