#include "service/alerts/outcomes.hpp"

#include <algorithm>

namespace dewline::service::alerts {
namespace {

using namespace std::chrono_literals;
using storage::SubjectKey;

std::vector<SubjectKey> named_in(const Evaluation& found) {
  std::vector<SubjectKey> named{found.subject};
  for (const auto& [change, location] : found.changes) named.push_back(location.about);
  return named;
}

// A sensor or a space may have been deleted since it was evaluated.
std::vector<storage::alert_states::Update> updates_of(const storage::Snapshot& snapshot,
                                                      std::span<const Evaluation> evaluations) {
  std::vector<SubjectKey> named;
  for (const Evaluation& found : evaluations) std::ranges::copy(named_in(found), std::back_inserter(named));
  const auto deleted = storage::alert_states::deleted_among(snapshot, named);
  std::vector<storage::alert_states::Update> updates;
  for (const Evaluation& found : evaluations) {
    if (std::ranges::none_of(named_in(found), [&](SubjectKey one) { return deleted.contains(one); }))
      updates.push_back({found.subject, &found.to_save.value()});
  }
  return updates;
}

}  // namespace

Stored store(const Context& context, storage::Transaction& tx, std::span<const Evaluation> evaluations, Haste haste) {
  const auto state_keys = storage::alert_states::save(tx, updates_of(tx, evaluations));
  Stored stored;
  std::vector<CheckChange> changes;
  for (const Evaluation& found : evaluations) {
    if (!state_keys.contains(found.subject)) {
      stored.overtaken.push_back(found.subject);
      continue;
    }
    for (const auto& [change, location] : found.changes)
      changes.push_back({state_keys.at(found.subject), &change, &location});
  }
  std::ranges::stable_sort(changes, {}, [](const CheckChange& one) { return one.change->time; });
  stored.has_untold = record(context, tx, changes, haste == Haste::hurried ? 0ms : 100ms);
  for (const Evaluation& found : evaluations) {
    if (!state_keys.contains(found.subject)) continue;
    for (const auto& [check, figure] : found.latest_figures)
      storage::alerts::note_figure(tx, state_keys.at(found.subject), check, figure);
  }
  return stored;
}

}  // namespace dewline::service::alerts
