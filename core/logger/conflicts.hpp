// Finds rows that give a time other values than an earlier row did, in memory that does not grow with the file.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "core/logger/survey.hpp"

namespace dewline::logger {

class Conflicts {
 public:
  struct Example {
    std::size_t line = 0;
    std::size_t earlier_line = 0;
  };

  // An export that drops the seconds gives consecutive rows the same time, so there a small change is no conflict.
  void add(const Record& record, Time time, const Survey& survey, bool repeats_row_before) {
    if (record.stream >= tallies_.size()) tallies_.resize(record.stream + 1);
    Tally& tally = tallies_[record.stream];
    ++tally.rows;
    const std::uint64_t row_key = hash_of(record.stream, time);
    if (row_key % one_in_ != 0) return;
    std::optional<std::size_t> earlier_line;
    for (const Value& value : record.values) {
      if (!value.number) continue;
      const Seen now{survey.metric_value(value), record.row->line};
      const Seen& first = seen_.try_emplace(row_key + (std::uint64_t{value.channel} << 40U), now).first->second;
      const double slack = repeats_row_before ? small_change(value.measure.quantity, first.value) : 0;
      if (std::abs(now.value - first.value) > slack) earlier_line = first.line;
    }
    if (earlier_line) {
      if (tally.found++ == 0) tally.first = {record.row->line, *earlier_line};
      tally.estimated += one_in_;
    }
    if (seen_.size() > max_values) thin_out();
  }

  // The first conflict of a sensor that has too many for them to be occasional mistakes.
  std::optional<Example> first_if_frequent() const {
    for (const Tally& tally : tallies_) {
      const bool are_many = tally.found > 10 && tally.estimated * 100 > tally.rows;
      const bool fill_short_file = tally.found > 3 && tally.found * 3 >= tally.rows;
      if (are_many || fill_short_file) return tally.first;
    }
    return std::nullopt;
  }

 private:
  static constexpr std::size_t max_values = 100'000;

  struct Seen {
    double value;
    std::size_t line;
  };

  struct Tally {
    std::uint64_t rows = 0;
    std::uint64_t found = 0;
    std::uint64_t estimated = 0;  // scaled up for the times that are not sampled
    Example first;
  };

  static double small_change(Quantity quantity, double value) {
    if (is_temperature(quantity)) return 0.5;
    return quantity == Quantity::rh ? 2 : std::abs(value) / 2;
  }

  // SplitMix64's mixer, so that the sampled times do not line up with a logger's interval.
  static std::uint64_t hash_of(std::uint64_t stream, Time time) {
    std::uint64_t bits = static_cast<std::uint64_t>(time.time_since_epoch().count()) + (stream << 40U);
    bits = (bits ^ (bits >> 30U)) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ (bits >> 27U)) * 0x94D049BB133111EBU;
    return bits ^ (bits >> 31U);
  }

  void thin_out() {
    one_in_ *= 2;
    std::erase_if(seen_, [this](const auto& entry) { return entry.first % one_in_ != 0; });
  }

  std::uint64_t one_in_ = 1;  // one time in this many is sampled
  std::unordered_map<std::uint64_t, Seen> seen_;
  std::vector<Tally> tallies_;  // by stream
};

}  // namespace dewline::logger
