#include "service/risk/analysis.hpp"

#include <algorithm>
#include <deque>
#include <map>

#include "core/sensor/reporting_interval.hpp"
#include "service/transfer/reading_sorter.hpp"

namespace dewline::service {
namespace {

using Entry = ReadingSorter::Entry;

// A sensor's extent and interval. As for stored readings, the newest ones with a temperature set the gap limit.
class Outline {
 public:
  void add(const Reading& reading) {
    constexpr std::size_t sample_size = 128;
    if (extent_.empty()) extent_.from = reading.time;
    extent_.to = reading.time + Seconds{1};
    auto& times = reading.values.has(Quantity::temperature) ? with_temperature_ : others_;
    times.push_back(reading.time);
    if (times.size() > sample_size) times.pop_front();
  }

  TimeRange range_within(TimeRange asked) const {
    const Time to = asked.to == latest_time ? std::max(asked.from, extent_.to) : asked.to;
    return {asked.from == earliest_time ? std::min(extent_.from, to) : asked.from, to};
  }

  Seconds gap() const {
    const auto& times = with_temperature_.empty() ? others_ : with_temperature_;
    return gap_limit(usual_interval(std::vector<Time>{times.begin(), times.end()}));
  }

 private:
  TimeRange extent_{latest_time, earliest_time};
  std::deque<Time> with_temperature_;
  std::deque<Time> others_;
};

void assess_all(ReadingSorter& sorter, std::vector<SensorAnalysis>& sensors, TimeRange asked, Time now,
                const risk::Options& options) {
  std::vector<Outline> outlines(sensors.size());
  sorter.for_each([&](const Entry& entry) { outlines[entry.sensor].add(entry.reading); });

  std::optional<risk::Assessment> assessment;
  std::size_t current = 0;
  TimeRange range;
  Seconds gap{};
  sorter.for_each([&](const Entry& entry) {
    if (!assessment || entry.sensor != current) {
      if (assessment) sensors[current].report = assessment->finish();
      current = entry.sensor;
      range = outlines[current].range_within(asked);
      gap = outlines[current].gap();
      assessment.emplace(range, std::max(now, outlines[current].range_within({}).to), options);
    }
    HeldReading held{entry.reading, entry.reading.time + gap};
    if (held.values.get(Quantity::rh) > 100) held.values.set(Quantity::rh, 100);
    assessment->add(held);
    sensors[current].readings += static_cast<std::uint64_t>(range.contains(held.time));
  });
  if (assessment) sensors[current].report = assessment->finish();
}

}  // namespace

Result<Analysis> analyze_files(const std::vector<OpenFile>& files, const FileOptions& options, TimeRange range,
                               const risk::Options& risk_options, const ShowProgress& show_progress) {
  Analysis analysis;
  ReadingSorter sorter;
  std::map<std::string, std::size_t> places;
  const auto keep = [&](std::size_t /*index*/, const std::string& id, const Reading& reading) {
    const auto [place, is_new] = places.try_emplace(id, places.size());
    if (is_new) analysis.sensors.push_back({id});
    return sorter.add({place->second, reading});
  };
  for (const OpenFile& open : files) {
    const auto on_progress = progress_of_file(show_progress, analysis.files.size(), files.size());
    auto report =
        open().and_then([&](const LoggerFile& file) { return read_logger_file(file, options, keep, on_progress); });
    if (!report) return pass_on(report);
    for (const FileSensor& found : report->sensors) analysis.sensors[places.at(found.id)].name = found.name;
    analysis.files.push_back(std::move(*report));
  }
  assess_all(sorter, analysis.sensors, range, options.reader.now, risk_options);
  return analysis;
}

}  // namespace dewline::service
