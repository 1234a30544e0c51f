#include "core/series/columns.hpp"

namespace dewline::series {

Columns::Columns(psychro::UnitSystem units, Selection wanted) : conversions_(&conversions_to(units)) {
  for (std::size_t i = 0; i < fields.size(); ++i) {
    if (wanted[i]) indices_.push_back(i);
  }
}

std::vector<std::string> Columns::observation_headings() const {
  std::vector<std::string> headings;
  headings.reserve(indices_.size());
  for (const std::size_t i : indices_) headings.push_back((*conversions_)[i].key);
  return headings;
}

std::vector<std::string> Columns::bucket_headings() const {
  std::vector<std::string> headings{"count"};
  for (const std::string& key : observation_headings()) {
    headings.insert(headings.end(), {key + "_min", key + "_mean", key + "_max"});
  }
  return headings;
}

void Columns::fill(Row& row, const Observation& observation) const {
  row.time = observation.time;
  row.cells.resize(indices_.size());
  for (auto cell = row.cells.begin(); const std::size_t i : indices_) {
    const psychro::Conversion& unit = (*conversions_)[i];
    cell->decimals = fields[i].decimals + unit.extra_decimals;
    cell->value = unit.from_metric(fields[i].of(observation));
    ++cell;
  }
}

void Columns::fill(Row& row, const Bucket& bucket) const {
  row.time = bucket.range.from;
  row.cells.assign(1, {static_cast<double>(bucket.count), 0});
  for (const std::size_t i : indices_) {
    const Statistics& values = bucket.values[i];
    if (values.count == 0) {
      row.cells.resize(row.cells.size() + 3);
      continue;
    }
    const psychro::Conversion& unit = (*conversions_)[i];
    row.cells.push_back(unit.rounded(values.min(), fields[i].decimals));
    row.cells.push_back(unit.rounded(values.mean(), decimals_of_mean));
    row.cells.push_back(unit.rounded(values.max(), fields[i].decimals));
  }
}

}  // namespace dewline::series
