// Readings that are not sealed yet, one row each. A row holds all that a block has for its second, and more.
#pragma once

#include <span>
#include <vector>

#include "core/sensor/reading.hpp"
#include "storage/series/calendar.hpp"

namespace dewline::storage::reading_rows {

std::vector<Reading> read(const Snapshot& snapshot, SourceKey source, TimeRange range, std::size_t limit, Order order);

// Adds the newest of a day to `found`, by the next flush.
void read_newest_later(const Snapshot& snapshot, SourceKey source, Day day, std::size_t limit,
                       std::vector<Reading>& found);

// As `blocks::start_of`.
std::optional<Time> start_of(const Snapshot& snapshot, SourceKey source, TimeRange range, Order order);

// Whether any row of the range's days has one of these.
bool have_any(const Snapshot& snapshot, SourceKey source, TimeRange range, std::span<const Quantity> wanted);

// Replaces the row for that second, if there is one. The caller opens or revises the day too.
void put(Transaction& tx, SourceKey source, const Reading& reading);

void open_day(Transaction& tx, SourceKey source, Day day);
void revise_day(Transaction& tx, SourceKey source, Day day);  // opens it if need be
void remove_day(Transaction& tx, SourceKey source, Day day);

struct OpenDay {
  SourceKey source;
  Day day;
  std::int64_t revision;
};

std::vector<OpenDay> days_of(const Snapshot& snapshot, SourceKey source, TimeRange range = {});  // oldest first

// The oldest of any visible source.
std::optional<OpenDay> first_day_before(const Snapshot& snapshot, Day end);

}  // namespace dewline::storage::reading_rows
