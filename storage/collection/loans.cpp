#include "storage/collection/loans.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "storage/db/sql.hpp"
#include "storage/db/survey.hpp"

namespace dewline::storage::loans {
namespace {

std::string select_loans(std::string_view condition) {
  return std::string{
      "SELECT key, id, name, lender, starts_at, ends_at, definition, max_lux, max_uv_uw_lm, max_lux_hours FROM loan "}
      .append(condition)
      .append(" ORDER BY starts_at, key");
}

Loan loan_from(const Row& row) {
  Loan l;
  row.read(l.key, l.id, l.name, l.lender, l.period.from, l.period.to, l.definition, l.max_lux, l.max_uv_uw_lm,
           l.max_lux_hours);
  return l;
}

// One statement for all its objects, since alerts ask for this in every round.
std::vector<Stay> stays_of_objects(const Snapshot& snapshot, LoanKey loan) {
  const auto from_row = [](const Row& row) {
    Location l;
    row.read(l.object, l.space, l.period.from, l.period.to);
    return l;
  };
  std::map<ObjectKey, std::vector<Location>> by_object;
  for (const Location& location : select_all(snapshot, from_row,
                                             "SELECT object, space, starts_at, ends_at FROM location "
                                             "JOIN loan_object USING (object) WHERE loan = ? ORDER BY starts_at, key",
                                             loan)) {
    by_object[location.object].push_back(location);
  }
  std::vector<Stay> stays;
  for (const auto& [object, locations] : by_object) std::ranges::move(stays_from(locations), std::back_inserter(stays));
  return stays;
}

// At any time. Most spaces have never had one.
std::set<SpaceKey> spaces_with_loans(const Snapshot& snapshot) {
  const auto keys = select_all(snapshot, only_column<SpaceKey>,
                               "SELECT space FROM applied_guideline WHERE loan_key IS NOT NULL "
                               "UNION SELECT space FROM loan_object JOIN location USING (object)");
  return {keys.begin(), keys.end()};
}

}  // namespace

std::vector<Loan> all(const Snapshot& snapshot) { return select_all(snapshot, loan_from, select_loans("")); }

std::vector<Loan> named(const Snapshot& snapshot, std::string_view name) {
  return select_all(snapshot, loan_from, select_loans("WHERE name = ?"), name);
}

std::vector<Loan> of_object(const Snapshot& snapshot, ObjectKey object) {
  return select_all(snapshot, loan_from, select_loans("WHERE key IN (SELECT loan FROM loan_object WHERE object = ?)"),
                    object);
}

std::optional<Loan> find(const Snapshot& snapshot, std::string_view id) {
  return select_one(snapshot, loan_from, select_loans("WHERE id = ?"), id);
}

std::optional<Loan> find(const Snapshot& snapshot, LoanKey key) {
  return select_one(snapshot, loan_from, select_loans("WHERE key = ?"), key);
}

std::vector<Object> objects_of(const Snapshot& snapshot, LoanKey loan) {
  const auto from_row = [&](const Row& row) { return objects::find(snapshot, row.get<ObjectKey>(0)).value(); };
  auto all = select_all(snapshot, from_row, "SELECT object FROM loan_object WHERE loan = ?", loan);
  std::ranges::sort(all, {}, &Object::id);
  return all;
}

std::optional<SpaceKey> fixed_space_of(const Snapshot& snapshot, LoanKey loan) {
  return select_value<SpaceKey>(snapshot, "SELECT space FROM applied_guideline WHERE loan_key = ?", loan);
}

std::vector<Stay> rooms_of(const Snapshot& snapshot, const Loan& loan) {
  std::vector<Stay> stays = stays_of_objects(snapshot, loan.key);
  if (const auto space = fixed_space_of(snapshot, loan.key)) stays.push_back({*space, loan.period});
  for (Stay& stay : stays) stay.period = stay.period.within(loan.period);
  std::erase_if(stays, [](const Stay& stay) { return stay.period.empty(); });
  std::ranges::sort(stays, {}, [](const Stay& stay) { return std::pair{stay.period.from, stay.space}; });
  std::vector<Stay> rooms;
  for (const Stay& stay : stays) {
    const auto goes_on = std::ranges::find_if(rooms, [&](const Stay& earlier) {
      return earlier.space == stay.space && earlier.period.to >= stay.period.from;
    });
    if (goes_on == rooms.end()) {
      rooms.push_back(stay);
    } else {
      goes_on->period.to = std::max(goes_on->period.to, stay.period.to);
    }
  }
  return rooms;
}

std::vector<LoanInSpace> in_space(const Snapshot& snapshot, SpaceKey space, TimeRange range) {
  const auto* lent_to = Survey::once(snapshot, [](const Snapshot& plain) { return spaces_with_loans(plain); });
  if (lent_to != nullptr && !lent_to->contains(space)) return {};
  const std::string candidates = select_loans(
      "WHERE ends_at > ? AND starts_at < ? AND key IN (SELECT loan_key FROM applied_guideline WHERE space = ? "
      "UNION SELECT loan FROM location JOIN loan_object USING (object) WHERE space = ?)");
  std::vector<LoanInSpace> found;
  for (const Loan& loan : select_all(snapshot, loan_from, candidates, range.from, range.to, space, space)) {
    for (const Stay& stay : rooms_of(snapshot, loan)) {
      if (stay.space == space && !stay.period.within(range).empty()) found.push_back({loan, stay.period});
    }
  }
  return found;
}

LoanKey add(Transaction& tx, const Loan& loan) {
  const Loan& l = loan;
  return select_value<LoanKey>(tx,
                               "INSERT INTO loan (id, name, lender, starts_at, ends_at, definition, max_lux, "
                               "max_uv_uw_lm, max_lux_hours) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING key",
                               l.id, l.name, l.lender, l.period.from, l.period.to, l.definition, l.max_lux,
                               l.max_uv_uw_lm, l.max_lux_hours)
      .value();
}

void update(Transaction& tx, const Loan& loan) {
  const Loan& l = loan;
  execute(tx,
          "UPDATE loan SET name = ?, lender = ?, starts_at = ?, ends_at = ?, definition = ?, max_lux = ?, "
          "max_uv_uw_lm = ?, max_lux_hours = ? WHERE key = ?",
          l.name, l.lender, l.period.from, l.period.to, l.definition, l.max_lux, l.max_uv_uw_lm, l.max_lux_hours,
          l.key);
  execute(tx, "UPDATE applied_guideline SET loan = ?, starts_at = ?, ends_at = ?, definition = ? WHERE loan_key = ?",
          l.name, l.period.from, l.period.to, l.definition, l.key);
}

void set_objects(Transaction& tx, LoanKey loan, const std::vector<ObjectKey>& objects) {
  execute(tx, "DELETE FROM loan_object WHERE loan = ?", loan);
  for (const ObjectKey object : objects) {
    execute(tx, "INSERT INTO loan_object (loan, object) VALUES (?, ?) ON CONFLICT DO NOTHING", loan, object);
  }
}

void remove(Transaction& tx, LoanKey key) { execute(tx, "DELETE FROM loan WHERE key = ?", key); }

}  // namespace dewline::storage::loans
