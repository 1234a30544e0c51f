#include "service/transfer/reading_sorter.hpp"

#include <algorithm>
#include <optional>
#include <queue>

namespace dewline::service {
namespace {

using Entry = ReadingSorter::Entry;
static_assert(std::is_trivially_copyable_v<Entry>);

std::pair<std::size_t, Time> key_of(const Entry& entry) { return {entry.sensor, entry.reading.time}; }

// Reads one sorted run, a little at a time.
class Run {
 public:
  Run(const ByteSource& bytes, std::uint64_t first, std::uint64_t count)
      : bytes_(&bytes), next_(first), end_(first + count) {}

  // Null at the end.
  const Entry* front() {
    constexpr std::uint64_t entries_per_read = 512;
    if (at_ == block_.size()) {
      block_.resize(std::min(entries_per_read, end_ - next_));
      if (block_.empty()) return nullptr;
      bytes_->read(next_ * sizeof(Entry), {reinterpret_cast<char*>(block_.data()), block_.size() * sizeof(Entry)});
      next_ += block_.size();
      at_ = 0;
    }
    return &block_[at_];
  }
  void pop() { ++at_; }

 private:
  const ByteSource* bytes_;
  std::uint64_t next_;
  std::uint64_t end_;
  std::vector<Entry> block_;
  std::size_t at_ = 0;
};

std::string_view bytes_of(const std::vector<Entry>& entries) {
  return {reinterpret_cast<const char*>(entries.data()), entries.size() * sizeof(Entry)};
}

}  // namespace

Result<> ReadingSorter::add(const Entry& entry) {
  recent_.push_back({entry.sensor, entry.reading, recent_.size()});
  if (recent_.size() < entries_in_memory_) return {};
  if (!runs_) {
    auto file = TemporaryFile::create();
    if (!file) return pass_on(file);
    runs_ = std::move(*file);
  }
  sort_recent();
  return runs_->append(bytes_of(recent_)).map([this] { recent_.clear(); });
}

void ReadingSorter::sort_recent() {
  std::ranges::sort(recent_, {}, [](const Entry& entry) { return std::pair{key_of(entry), entry.arrival}; });
}

void ReadingSorter::for_each(const std::function<void(const Entry&)>& visit) {
  sort_recent();
  const MemorySource recent{bytes_of(recent_)};
  std::vector<Run> runs;
  for (std::uint64_t first = 0; runs_ && first * sizeof(Entry) < runs_->size(); first += entries_in_memory_) {
    runs.emplace_back(*runs_, first, entries_in_memory_);
  }
  runs.emplace_back(recent, 0, recent_.size());

  using Head = std::pair<std::pair<std::size_t, Time>, std::size_t>;  // among equal keys, the earlier run
  std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
  const auto offer = [&](std::size_t run) {
    if (const Entry* entry = runs[run].front()) heads.emplace(key_of(*entry), run);
  };
  for (std::size_t run = 0; run < runs.size(); ++run) offer(run);
  while (!heads.empty()) {
    const auto key = heads.top().first;
    Entry merged{key.first, {key.second}};
    while (!heads.empty() && heads.top().first == key) {
      const std::size_t run = heads.top().second;
      heads.pop();
      merged.reading.values.fill_from(runs[run].front()->reading.values);
      runs[run].pop();
      offer(run);
    }
    visit(merged);
  }
}

}  // namespace dewline::service
