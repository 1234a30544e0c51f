// What needs someone now. The home page and the weekly digest both show it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/alert/ranking.hpp"
#include "core/series/observation.hpp"
#include "service/context.hpp"
#include "service/series/freshness.hpp"
#include "service/series/refresher.hpp"
#include "service/site/rooms.hpp"

namespace dewline::service::today {

inline constexpr std::size_t most_items = 10;

enum class Status : std::uint8_t {
  needs_attention,
  all_clear,     // in every room, apart from what is standing
  partly_clear,  // in the rooms that are watched, but some are not
  not_watching,  // no room is watched
  not_judging,   // alerts are not being judged, so any items may be out of date
  starting,      // nor are they yet, but the server has only just started; or standing ones are being compared anew
};

std::string_view name_of(Status status);

struct Agenda {
  struct Item : alert::Item {
    std::optional<SubjectId> subject;  // whose readings show its lead's trouble
    std::optional<series::Observation> latest;
  };

  Time time;
  std::vector<Item> items;  // the most urgent first
  std::size_t more = 0;     // further items
  std::vector<alert::Alert> standing;
  std::set<std::string> unrecovered;      // the places whose unusual climate was taken as normal in the last week
  std::set<std::string> unwatched_loans;  // the names of the rooms that hold a loan and are not watched
  std::size_t watched_rooms = 0;
  std::size_t unwatched_rooms = 0;
  std::size_t learning_rooms = 0;  // of the watched ones
  bool is_being_judged = false;
  bool is_updating = false;  // many rooms are still to be compared with their past, so the ranking may change
  bool has_just_started = false;

  Status status() const;
};

// Of the rooms that one reader sees, and the alerts that they see which were unresolved in the last week.
Agenda agenda_of(Context& context, const storage::Snapshot& snapshot, std::vector<alert::Alert> recent,
                 std::span<const Room> rooms, Lag lag = Lag::none);

// What the background must work out, so that an agenda with lag allowed is up to date.
std::vector<Refresher::Task> due_for_agenda(Context& context, const storage::Snapshot& snapshot);

}  // namespace dewline::service::today
