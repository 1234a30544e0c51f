#include "storage/series/heads.hpp"

#include <algorithm>
#include <unordered_map>

#include "storage/series/interval.hpp"
#include "storage/series/reading_rows.hpp"

namespace dewline::storage {

RecentReadings::RecentReadings(std::vector<Reading> newest, Time from) : readings_(std::move(newest)), from_(from) {
  std::erase_if(readings_, [from](const Reading& reading) { return reading.time < from; });
  std::ranges::sort(readings_, {}, &Reading::time);
}

void RecentReadings::put(const Reading& reading) {
  if (reading.time < from_) return;
  const auto place = std::ranges::lower_bound(readings_, reading.time, {}, &Reading::time);
  if (place != readings_.end() && place->time == reading.time) {
    *place = reading;
  } else {
    readings_.insert(place, reading);
  }
}

std::optional<std::vector<Reading>> RecentReadings::page(TimeRange range, std::size_t limit, Order order) const {
  std::vector<Reading> found;
  std::ranges::copy_if(readings_, std::back_inserter(found), [&](const auto& one) { return range.contains(one.time); });
  if (range.from < from_ && (order == Order::oldest_first || found.size() < limit)) return std::nullopt;
  if (order == Order::newest_first) std::ranges::reverse(found);
  found.resize(std::min(found.size(), limit));
  return found;
}

bool Head::is_learning_interval() const { return interval_sample_size < interval_sample_limit / 4; }

namespace heads {
namespace {

using Heads = std::unordered_map<SourceKey, Head>;

// A head while it is being read.
class Draft {
 public:
  explicit Draft(SourceKey source) : source_(source) {}

  void read_summary_later(Transaction& tx) {
    const auto keep = [this](const Row& row) {
      row.read(head_.interval, head_.interval_sample_size, newest_sealed_, first_day_, head_.open_day);
    };
    select_later(tx, keep,
                 "SELECT interval_s, interval_sample_size, "
                 "(SELECT max(last_time) FROM block WHERE source = it.key AND damaged = 0), "
                 "(SELECT min(day) FROM reading_day WHERE source = it.key), "
                 "(SELECT max(day) FROM reading_day WHERE source = it.key) FROM source it WHERE key = ?",
                 source_);
  }

  void read_rows_later(Transaction& tx, Day last_day, std::int64_t day_count, std::size_t limit) {
    rows_.clear();
    limit_ = limit;
    for (std::int64_t back = 0; back < day_count; ++back) {
      oldest_read_day_ = Day{static_cast<std::int64_t>(last_day) - back};
      reading_rows::read_newest_later(tx, source_, oldest_read_day_, limit, rows_);
      if (oldest_read_day_ == first_day_) break;
    }
  }

  void read_newest_row_later(Transaction& tx) {
    if (head_.open_day) read_rows_later(tx, *head_.open_day, 1, 1);
  }

  // Readings that only follow on within the day need nothing but the newest row. With others, the interval is measured.
  void read_sample_later_unless_plain(Transaction& tx, TimeRange expected) {
    if (!head_.open_day) return;
    const bool follows_on = !rows_.empty() && rows_.front().time < expected.from &&
                            oldest_read_day_ == head_.open_day && day_of(expected.to - Seconds{1}) == head_.open_day;
    if (follows_on && !head_.is_learning_interval()) return;
    constexpr std::int64_t most_days = 8;
    const Seconds span = head_.interval.value_or(std::chrono::days{1}) * std::int64_t{interval_sample_limit};
    const std::int64_t day_count = std::chrono::ceil<std::chrono::days>(span).count() + 1;
    read_rows_later(tx, *head_.open_day, std::min(day_count, most_days), interval_sample_limit);
  }

  Head finish() {
    std::ranges::sort(rows_, std::greater{}, &Reading::time);
    Time from = !first_day_ || oldest_read_day_ <= first_day_ ? earliest_time : range_of(oldest_read_day_).from;
    if (rows_.size() >= limit_) from = rows_[limit_ - 1].time;
    if (newest_sealed_) from = std::max(from, *newest_sealed_ + Seconds{1});
    head_.newest = std::max(newest_sealed_, rows_.empty() ? std::nullopt : std::optional{rows_.front().time});
    head_.recent.emplace(std::move(rows_), from);
    return std::move(head_);
  }

 private:
  SourceKey source_;
  Head head_;
  std::optional<Time> newest_sealed_;
  std::optional<Day> first_day_;
  std::vector<Reading> rows_;
  Day oldest_read_day_{};
  std::size_t limit_ = 1;
};

}  // namespace

// Without its recent readings, since SQLite's writer keeps a head for as long as it runs.
Head& of(Transaction& tx, SourceKey source) {
  auto& known = tx.connection().memo<Heads>();
  if (const auto found = known.find(source); found != known.end()) return found->second;
  Draft draft{source};
  draft.read_summary_later(tx);
  flush(tx);
  draft.read_newest_row_later(tx);
  flush(tx);
  Head& head = known[source] = draft.finish();
  head.recent.reset();
  return head;
}

const Head* remembered(const Snapshot& snapshot, SourceKey source) {
  const auto& known = snapshot.connection().memo<Heads>();
  const auto found = known.find(source);
  return found == known.end() ? nullptr : &found->second;
}

void forget(Transaction& tx, SourceKey source) { tx.connection().memo<Heads>().erase(source); }

void read_ahead(Transaction& tx, const std::map<SourceKey, TimeRange>& expected) {
  std::map<SourceKey, Draft> drafts;
  for (const auto& [source, times] : expected) {
    Draft& draft = drafts.try_emplace(source, source).first->second;
    draft.read_summary_later(tx);
    draft.read_rows_later(tx, day_of(times.from), 1, 1);
  }
  flush(tx);
  for (auto& [source, draft] : drafts) draft.read_sample_later_unless_plain(tx, expected.at(source));
  flush(tx);
  for (auto& [source, draft] : drafts) tx.connection().memo<Heads>()[source] = draft.finish();
}

}  // namespace heads
}  // namespace dewline::storage
