#include "service/transfer/reading_sorter.hpp"

#include <algorithm>
#include <optional>
#include <queue>

#include "core/base/varint.hpp"

namespace dewline::service {
namespace {

using Entry = ReadingSorter::Entry;

constexpr std::size_t entries_per_page = 128;

std::pair<std::size_t, Time> key_of(const Entry& entry) { return {entry.sensor, entry.reading.time}; }

void append_page(Bytes& bytes, std::span<const Entry> entries) {
  Time previous{};
  for (const auto& [sensor, reading, arrival] : entries) {
    put_unsigned(bytes, sensor);
    put_signed(bytes, (reading.time - std::exchange(previous, reading.time)).count());
    for (const QuantityInfo& kind : quantities) {
      const auto steps = reading.values.steps(kind.quantity);
      if (!steps) continue;
      put_unsigned(bytes, index_of(kind.quantity));
      put_signed(bytes, *steps);
    }
    put_unsigned(bytes, quantities.size());
  }
}

std::vector<Entry> read_page(ByteView bytes) {
  std::vector<Entry> entries;
  entries.reserve(entries_per_page);
  Time time{};
  for (VarintReader reader{bytes}; !reader.at_end();) {
    Entry& entry = entries.emplace_back(Entry{reader.next_unsigned()});
    entry.reading.time = time += Seconds{reader.next_signed()};
    for (auto at = reader.next_unsigned(); at < quantities.size() && !reader.overran(); at = reader.next_unsigned()) {
      entry.reading.values.restore_steps(quantities[at].quantity, static_cast<std::int32_t>(reader.next_signed()));
    }
  }
  return entries;
}

// Reads one sorted run, from memory or a page at a time.
class Run {
 public:
  explicit Run(std::span<const Entry> entries) : rest_(entries) {}
  Run(const ByteSource& file, std::span<const std::uint64_t> page_edges) : file_(&file), page_edges_(page_edges) {}

  // Null at the end.
  const Entry* front() {
    if (rest_.empty() && page_edges_.size() > 1) {
      std::string bytes(page_edges_[1] - page_edges_[0], '\0');
      file_->read(page_edges_[0], bytes);
      page_edges_ = page_edges_.subspan(1);
      rest_ = page_ = read_page(bytes_of(bytes));
    }
    return rest_.empty() ? nullptr : &rest_.front();
  }
  void pop() { rest_ = rest_.subspan(1); }

 private:
  const ByteSource* file_ = nullptr;
  std::span<const std::uint64_t> page_edges_;
  std::vector<Entry> page_;
  std::span<const Entry> rest_;
};

}  // namespace

Result<> ReadingSorter::add(const Entry& entry) {
  recent_.push_back({entry.sensor, entry.reading, recent_.size()});
  return recent_.size() < entries_in_memory_ ? Result<>{} : spill_recent();
}

Result<> ReadingSorter::spill_recent() {
  if (!file_) {
    auto file = TemporaryFile::create();
    if (!file) return pass_on(file);
    file_ = std::move(*file);
  }
  sort_recent();
  Bytes bytes;
  auto& page_edges = runs_.emplace_back(1, file_->size());
  for (std::size_t first = 0; first < recent_.size(); first += entries_per_page) {
    append_page(bytes, std::span{recent_}.subspan(first, std::min(entries_per_page, recent_.size() - first)));
    page_edges.push_back(file_->size() + bytes.size());
  }
  recent_.clear();
  return file_->append({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

void ReadingSorter::sort_recent() {
  std::ranges::sort(recent_, {}, [](const Entry& entry) { return std::pair{key_of(entry), entry.arrival}; });
}

void ReadingSorter::for_each(const std::function<void(const Entry&)>& visit) {
  std::ignore = for_each_until_failure([&](const Entry& entry) {
    visit(entry);
    return Result<>{};
  });
}

Result<> ReadingSorter::for_each_until_failure(const std::function<Result<>(const Entry&)>& visit) {
  sort_recent();
  std::vector<Run> runs;
  runs.reserve(runs_.size() + 1);
  for (const auto& page_edges : runs_) runs.emplace_back(*file_, page_edges);
  runs.emplace_back(recent_);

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
    if (auto visited = visit(merged); !visited) return visited;
  }
  return {};
}

}  // namespace dewline::service
