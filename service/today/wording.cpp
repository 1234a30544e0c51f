#include "service/today/wording.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "core/alert/rule.hpp"
#include "core/base/plural.hpp"
#include "core/base/text.hpp"
#include "core/json/json.hpp"
#include "service/alerts/kind.hpp"
#include "service/today/followed_figure.hpp"

namespace dewline::service::today {
namespace {

using alert::Alert;
using alert::Candidate;
using alerts::Presentation;
using Statistic = FollowedFigure::Statistic;

std::string comparison_in_words(const Candidate& candidate, psychro::UnitSystem units) {
  const alert::Finding& found = candidate.alert.finding;
  const auto followed = followed_figure_of(found);
  if (!followed || !candidate.baseline.is_worse()) return {};
  const psychro::Conversion unit = followed->statistic == Statistic::range
                                       ? figure_unit(alerts::kind_of(found.kind).model, found.quantity, units)
                                       : psychro::conversion_for(followed->field->name, units);
  const auto amount = [&](double figure) { return alerts::amount_in_words(followed->sign() * figure, unit); };
  const Statistic statistic = candidate.baseline.is_of_means ? Statistic::mean : followed->statistic;
  constexpr std::array verbs{"rose to", "fell to", "averaged", "moved by"};
  return fmt::format("{} {} {} in the last 24 hours, against {} on the worst day of a usual week.",
                     followed->field->title, verbs.at(static_cast<std::size_t>(statistic)),
                     amount(candidate.baseline.last_day.value()), amount(candidate.baseline.usual.value()));
}

std::size_t count_other_places(const Agenda::Item& item) {
  std::set<std::string> places;
  for (const Candidate& candidate : item.incident) places.insert(candidate.alert.place);
  return places.size() - 1;
}

// Else a mold alert would hide behind whatever ranks above it.
std::string related_in_words(const Agenda::Item& item, const Presentation& presentation) {
  std::vector<std::string> titles;
  for (const Candidate& related : item.related) {
    std::string title = describe(related.alert, presentation).headline;
    if (std::ranges::count(titles, title) == 0) titles.push_back(std::move(title));
  }
  return titles.empty() ? "" : fmt::format("Other alerts there: {}.", join(titles, "; "));
}

// The lead first.
std::vector<const Alert*> alerts_of(const Agenda::Item& item) {
  std::vector<const Alert*> alerts;
  for (const auto* candidates : {&item.incident, &item.related}) {
    for (const Candidate& candidate : *candidates) alerts.push_back(&candidate.alert);
  }
  return alerts;
}

// The cold surface's RH has no band, so for mold it is the air's.
std::optional<FollowedFigure> expected_figure_of(const alert::Finding& found) {
  return FollowedFigure{series::find_field(found.limit ? found.quantity : "rh_pct"), Statistic::mean, found.limit};
}

// An alert about a device shows its own quantity if it has one, such as the battery's.
Json chart_json(const Agenda::Item& item, psychro::UnitSystem units) {
  if (!item.subject) return nullptr;
  const alert::Finding& found = item.lead().alert.finding;
  const auto followed = found.expected_at ? expected_figure_of(found) : followed_figure_of(found);
  const series::Field* own = item.subject->kind == SubjectKind::sensor ? series::find_field(found.quantity) : nullptr;
  const series::Field* field = followed ? followed->field : own;
  const std::string_view quantity = field != nullptr && field->quantity != Quantity::leak ? field->name : "rh_pct";
  const bool has_limit = followed && followed->statistic != Statistic::range;
  return {{"of", name_of(item.subject->kind)},
          {"id", item.subject->id},
          {"quantity", quantity},
          {"limit", psychro::conversion_for(quantity, units).rounded(has_limit ? followed->limit : std::nullopt, 2)}};
}

Json item_json(const Agenda::Item& item, const Presentation& presentation, Time now) {
  const Alert& lead = item.lead().alert;
  const ItemText text = describe(item, presentation);
  Json ids = Json::array();
  Json open_ids = Json::array();
  Json others = Json::array();
  for (const Alert* alert : alerts_of(item)) {
    ids.push_back(alert->id);
    if (alert->state == alert::State::open) open_ids.push_back(alert->id);
    if (alert == &lead) continue;
    others.push_back(
        {{"alert", alert->id}, {"title", describe(*alert, presentation).headline}, {"place", alert->place}});
  }
  return {{"kind", alerts::kind_of(lead.finding.kind).model.name},
          {"severity", name_of(lead.finding.severity)},
          {"trend", name_of(trend_of(item.lead(), now))},
          {"space", lead.space},
          {"sensor", lead.sensor},
          {"since", lead.finding.since},
          {"expected_at", lead.finding.expected_at},
          {"title", text.title},
          {"place", text.place},
          {"summary", text.summary},
          {"advice", text.advice},
          {"instructions", lead.instructions ? Json(lead.instructions->text) : Json()},
          {"alerts", std::move(ids)},
          {"open_alerts", std::move(open_ids)},
          {"others", std::move(others)},
          {"latest", item.latest ? series::json_of(*item.latest, presentation.units) : Json()},
          {"chart", chart_json(item, presentation.units)}};
}

std::string watching_in_words(const Agenda& agenda) {
  if (agenda.status() == Status::starting) return "It has just started, so this list may not be whole yet.";
  if (agenda.status() == Status::not_judging) {
    return "Dewline has not checked its rooms in the last quarter of an hour, so trouble can go unnoticed. Tell "
           "whoever looks after the server.";
  }
  const std::size_t all = agenda.watched_rooms + agenda.unwatched_rooms;
  if (all == 0) return "There is no room or sensor yet.";
  if (agenda.watched_rooms == 0) return "No live humidity is coming from any room, so damp can go unnoticed.";
  if (agenda.unwatched_rooms == 0) return fmt::format("Dewline is watching {}.", counted(all, "room"));
  return fmt::format("Dewline is watching {} of {} rooms. No live humidity is coming from the other{}.",
                     agenda.watched_rooms, all,
                     agenda.unwatched_rooms == 1 ? " one" : fmt::format(" {}", agenda.unwatched_rooms));
}

// These places have no open alert, so nothing else on the page speaks of them.
std::string places_in_words(std::string_view trouble, const std::set<std::string>& places) {
  constexpr std::size_t most_named = 5;
  if (places.empty()) return {};
  std::vector<std::string> named(places.begin(), places.end());
  if (named.size() > most_named) {
    named.resize(most_named);
    named.push_back(fmt::format("and {} more", places.size() - most_named));
  }
  return fmt::format(" {}: {}.", trouble, join(named, "; "));
}

}  // namespace

// A change for the worse comes first, since the finding may be days old.
ItemText describe(const Agenda::Item& item, const Presentation& presentation) {
  const Alert& lead = item.lead().alert;
  const alerts::Description description = describe(lead, presentation);
  ItemText text{.title = description.headline, .place = lead.place, .advice = description.advice};
  const std::string comparison = comparison_in_words(item.lead(), presentation.units);
  std::vector sentences{comparison, description.finding, comparison.empty() ? description.latest : ""};
  if (const std::size_t others = count_other_places(item); others > 0) {
    text.place += fmt::format(", and {}", counted(others, "other place"));
    sentences.push_back(fmt::format("The same was found in {} of this site.", counted(others, "other place")));
  }
  sentences.push_back(related_in_words(item, presentation));
  std::erase(sentences, "");
  text.summary = join(sentences, " ");
  return text;
}

std::string headline_of(const Agenda& agenda) {
  const std::size_t count = agenda.items.size() + agenda.more;
  const std::string_view nothing = agenda.standing.empty() && agenda.unrecovered.empty() ? "Nothing" : "Nothing new";
  switch (agenda.status()) {
    case Status::needs_attention: return count == 1 ? "1 thing needs you" : fmt::format("{} things need you", count);
    case Status::all_clear: return fmt::format("{} needs you", nothing);
    case Status::partly_clear: return fmt::format("{} needs you where Dewline can see", nothing);
    case Status::not_watching: return "No room is being watched";
    case Status::starting: return "Dewline is going through its rooms";
    case Status::not_judging: break;
  }
  return "Alerts are not being judged";
}

std::string summary_of(const Agenda& agenda) {
  std::string text = watching_in_words(agenda);
  text += places_in_words("A loan is where no live humidity is measured, so its terms can be broken unnoticed",
                          agenda.unwatched_loans);
  text += places_in_words("An unusual climate lasted a week and is now taken as normal, but may still need you",
                          agenda.unrecovered);
  if (const std::size_t count = agenda.learning_rooms; count > 0) {
    text += fmt::format(" It is still learning what is normal in {}, and cannot yet notice an unusual change there.",
                        counted(count, "room"));
  }
  if (const std::size_t count = agenda.standing.size(); count > 0) {
    text += count == 1 ? " 1 condition has held for months, and is in the yearly review."
                       : fmt::format(" {} conditions have held for months, and are in the yearly review.", count);
  }
  if (agenda.is_updating) text += " It is comparing its rooms with their past, so this list may change in a moment.";
  return text;
}

Json json_of(const Agenda& agenda, const Presentation& presentation) {
  Json items = Json::array();
  for (const Agenda::Item& item : agenda.items) items.push_back(item_json(item, presentation, agenda.time));
  return {{"time", agenda.time},
          {"status", name_of(agenda.status())},
          {"headline", headline_of(agenda)},
          {"summary", summary_of(agenda)},
          {"items", std::move(items)},
          {"more", agenda.more},
          {"standing", agenda.standing.size()},
          {"watched_rooms", agenda.watched_rooms},
          {"unwatched_rooms", agenda.unwatched_rooms},
          {"learning_rooms", agenda.learning_rooms},
          {"updating", agenda.is_updating}};
}

}  // namespace dewline::service::today
