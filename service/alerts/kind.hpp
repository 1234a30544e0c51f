// A kind of alert. Each has a file in kinds/, and a row in kinds/table.cpp.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "core/alert/model.hpp"
#include "core/psychro/unit_system.hpp"

namespace dewline::alert {
class AlertState;
}

namespace dewline::service {
struct Context;
}

namespace dewline::service::alerts {

class Normals;
class ReadingFeed;
class SiteContacts;
struct MonitoredSubject;

// A finding's figures, in the reader's units and time zone.
struct Phrases {
  std::string value;
  std::string limit;
  std::string since;
  std::string quantity;  // its title
  std::string time;      // at which `value` held
  std::string expected;  // when the trouble is forecast to begin
  psychro::UnitSystem units{};
};

struct Wording {
  std::string headline;
  std::string what;
  std::string_view advice;
  std::string prevention;  // more advice, with figures
};

struct Inspection {
  const MonitoredSubject& subject;  // with the snapshot to read from, and the time
  bool has_new_readings;
  SiteContacts& contacts;
  Normals& normals;
  const ReadingFeed& feed;
  Context& context;
};

// A kind is judged in one of two ways: from each reading, by `model.measurement`, or from the database, by `inspect`.
// Both give figures. Only `wording` makes sentences.
struct AlertKind {
  alert::Model model;

  // Fills in what a check needs from the database, after the rules have applied.
  void (*complete_check)(const MonitoredSubject& subject, alert::Check& check) = nullptr;

  // Called for every sensor and space when it has new readings, and about once a minute. It looks up its check with
  // `find_inspected` and calls `report`. Costly work should be spaced out with a time in `state.notes`.
  void (*inspect)(const Inspection& inspection, alert::AlertState& state) = nullptr;
  // `inspect` is costly, and is about hours or days. So in a flood of readings it is left to the next round.
  bool can_wait = false;

  // An alert is read for days, so figures are given in the past tense.
  Wording (*wording)(const alert::Finding& found, const Phrases& phrases) = nullptr;

  // For a kind that is measured, or calls `note_figure`: a clause that gives a later figure, which is the `value` of
  // both arguments.
  std::string (*latest_wording)(double value, const Phrases& phrases) = nullptr;
};

std::span<const AlertKind* const> all_kinds();
const AlertKind& kind_of(alert::KindId id);
Result<alert::KindId> parse_kind(std::string_view name);

}  // namespace dewline::service::alerts
