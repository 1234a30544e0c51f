// An object on loan has had nearly all the light that its lender allows.
#include <algorithm>

#include "core/alert/alert_state.hpp"
#include "service/alerts/kind.hpp"
#include "service/alerts/monitored_subject.hpp"
#include "service/collection/terms.hpp"
#include "service/series/space_history.hpp"

namespace dewline::service::alerts::kinds {
namespace {

using namespace alert;
using namespace std::chrono_literals;

constexpr KindId id{16};
constexpr std::array defaults{CheckDefaults{.enabled = false}};
constexpr double warning_share = 0.9;  // our choice: over a week's notice in a loan of three months
constexpr const char* next_look_note = "loan_dose.next_look";

std::vector<Rule> rules_of_loans(const RuleStack& stack) {
  if (!stack.has_loan_dose) return {};
  return {{.kind = id, .enabled = true, .origin = Origin::guideline}};
}

// The measured doses of the loan's objects that are here, and of the space if it was applied to it.
std::vector<double> doses_here(const MonitoredSubject& subject, storage::Loan loan) {
  const storage::Space& here = subject.lineage.front();
  loan.definition.reset();  // the climate is another kind's concern
  auto objects = storage::loans::objects_of(subject.snapshot, loan.key);
  std::erase_if(objects, [&](const storage::Object& object) {
    const auto stays = storage::locations::stays_of(subject.snapshot, object.key, moment(subject.now));
    return stays.empty() || stays.front().space != here.key;
  });
  auto outcomes = judge_objects(subject.snapshot, loan, objects, subject.now);
  if (storage::loans::fixed_space_of(subject.snapshot, loan.key) == here.key) {
    outcomes.push_back(judge_terms(subject.snapshot, *judged_history_of(subject.snapshot, here), terms_of(loan),
                                   loan.period, subject.now));
  }
  std::vector<double> doses;
  doses.reserve(outcomes.size());
  for (const risk::TermsOutcome& outcome : outcomes) doses.push_back(outcome.conditions.lux.value_hours);
  return doses;
}

void inspect(const Inspection& inspection, AlertState& state) {
  const MonitoredSubject& subject = inspection.subject;
  const Check* check = state.find_inspected(id);
  if (check == nullptr || !subject.key.space) return;
  if (state.notes.time(next_look_note) > subject.now) return;
  Seconds pause{};  // each object's readings are gone through, so a large loan is looked at less often
  std::optional<Finding> finding;
  double worst_share = warning_share;
  for (const auto& [loan, period] :
       storage::loans::in_space(subject.snapshot, *subject.key.space, moment(subject.now))) {
    if (!loan.max_lux_hours) continue;
    const std::vector<double> doses = doses_here(subject, loan);
    if (doses.empty()) continue;
    pause += 5s * (std::ssize(doses) - 1);
    const double dose = std::ranges::max(doses);
    if (dose / *loan.max_lux_hours < worst_share) continue;
    worst_share = dose / *loan.max_lux_hours;
    finding = {id, "", check->severity, subject.now, subject.now, dose, loan.max_lux_hours};
  }
  if (pause > 0s) state.notes.set_time(next_look_note, subject.now + pause);
  state.report(*check, finding);
}

Wording wording(const Finding& found, const Phrases& phrases) {
  return {found.value > found.limit ? "A loan's light is spent" : "A loan's light is nearly spent",
          fmt::format("At {}, an object on loan here had had {} of light, and its lender allows {}.", phrases.time,
                      phrases.value, phrases.limit),
          "Dim the lights or shorten their hours, or cover the object. The loan's page shows which one it is."};
}

}  // namespace

extern constexpr AlertKind loan_dose{
    .model = {.id = id,
              .name = "loan_dose",
              .scope = alert::Scope::indoor_climate,
              .unit = {.key = "lux_hours", .symbol = "lux hours", .is_whole = true},
              .takes = {.hold = false},
              .defaults = defaults,
              .implied_rules = rules_of_loans},
    .inspect = inspect,
    .can_wait = true,
    .wording = wording,
};

}  // namespace dewline::service::alerts::kinds
