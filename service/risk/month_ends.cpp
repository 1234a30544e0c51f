#include "service/risk/month_ends.hpp"

#include "core/base/month.hpp"

namespace dewline::service {
namespace {

TimeRange with_warm_up(TimeRange range) { return {range.from - risk::model_warm_up, range.to}; }

// In the cache, beside the year's months.
Time key_of_opening(TimeRange year) { return year.from + Seconds{1}; }

}  // namespace

MonthEnds::MonthEnds(JudgedReadings& readings, const risk::Options& options)
    : readings_(readings),
      options_(options),
      cache_(readings, storage::cache::Kind::months, "", risk::fingerprint_of_models(options)),
      light_limits_(risk::fingerprint_of_light_limits(options)),
      outset_(risk::Outset::of_record(options)) {}

risk::HazardTallies MonthEnds::tallies_of(TimeRange range) {
  risk::HazardTallies total{options_};
  const Time start = skip_years_before(std::min(range.from, range.to));
  for (TimeRange month = month_around(start); month.from < range.to; month = month_around(month.to)) {
    outset_.time = month.from;
    for (const risk::Checkpoint& checkpoint : checkpoints_of(month)) {
      const TimeRange part{outset_.time, checkpoint.outset.time};
      if (part.to > range.to) break;
      if (part.to > range.from) total.merge(part.from < range.from ? judge(part.within(range)) : checkpoint.tallies);
      outset_ = checkpoint.outset;
    }
    const TimeRange rest = range.within({outset_.time, month.to});
    if (!rest.empty() && readings_.stamp_of(with_warm_up(rest))) total.merge(judge(rest));
  }
  cache_.keep();
  return total;
}

risk::Outset MonthEnds::outset_before(Time time) {
  tallies_of({time, time});
  return {std::max(outset_.time, month_around(time).from), outset_.state};
}

// Each year keeps the state in which it began, under one stamp for all that came before. Gives the time to go on from.
Time MonthEnds::skip_years_before(Time time) {
  const Time first = readings_.first_time();
  for (TimeRange year = risk::calendar_year(time); year.from > first;
       year = risk::calendar_year(year.from - Seconds{1})) {
    const auto stamp = readings_.stamp_of(with_warm_up(year)) ? readings_.stamp_of({.to = year.from}) : std::nullopt;
    if (const auto opening = stamp ? find(key_of_opening(year), *stamp) : std::nullopt) {
      outset_ = opening->at(0).outset;
      year_noted_until_ = year.to;
      return year.from;
    }
  }
  return first;
}

void MonthEnds::note_opening_of(TimeRange year) {
  year_noted_until_ = year.to;
  const auto stamp = readings_.stamp_of({.to = year.from});
  if (!stamp || find(key_of_opening(year), *stamp)) return;
  put(key_of_opening(year), *stamp, risk::ModelState{options_},
      {{{year.from, outset_.state}, risk::HazardTallies{options_}}});
}

// As far as the month is over. It has none if no reading bears on it.
MonthEnds::Checkpoints MonthEnds::checkpoints_of(TimeRange month) {
  ++visited_count_;
  const auto parts = finished_parts_of(month, readings_.now());
  if (parts.empty()) return {};
  const TimeRange finished{month.from, parts.back().to};
  auto stamp = readings_.stamp_of(with_warm_up(finished));
  if (!stamp) return {};
  if (month.from >= year_noted_until_) note_opening_of(risk::calendar_year(month.from));
  stamp->add(finished, risk::fingerprint_of(outset_.state));
  if (auto kept = find(month.from, *stamp)) return std::move(*kept);
  Checkpoints checkpoints = judge_month(month, parts);
  put(month.from, *stamp, outset_.state, checkpoints);
  if (finished == month) ++judged_count_;
  return checkpoints;
}

// Within the month, a checkpoint is at a part's last reading, where a stretch ends in any case.
MonthEnds::Checkpoints MonthEnds::judge_month(TimeRange month, const std::vector<TimeRange>& parts) {
  TimeRange wanted{month.from, parts.back().to};
  // The last pass goes on if it stopped here, which spares warming up another.
  if (!pass_ || pass_reached_ != month.from) {
    pass_.emplace(outset_, TimeRange{.from = month.from}, readings_.now(), options_);
    wanted = with_warm_up(wanted);
  }
  Checkpoints checkpoints;
  const auto stop_at = [&](Time time) {
    if (time <= (checkpoints.empty() ? month.from : checkpoints.back().outset.time)) return;
    risk::HazardTallies tallies = pass_->take_until(time);
    checkpoints.push_back({{time, pass_->state()}, std::move(tallies)});
  };
  auto part = parts.begin();
  Time last = month.from;
  readings_.for_each(wanted, [&](const HeldReading& reading) {
    for (; reading.time >= part->to; ++part) stop_at(last);
    pass_->add(reading);
    last = reading.time;
  });
  stop_at(wanted.to == month.to ? month.to : last);
  pass_reached_ = wanted.to;
  return checkpoints;
}

// A part of the month in hand, after the checkpoint in hand.
risk::HazardTallies MonthEnds::judge(TimeRange part) {
  risk::HazardPass pass{outset_, part, part.to, options_};
  readings_.for_each(with_warm_up(part), [&](const HeldReading& reading) { pass.add(reading); });
  return pass.take_until(part.to);
}

std::optional<MonthEnds::Checkpoints> MonthEnds::find(Time time, Fingerprint stamp) {
  auto bytes = cache_.find(time, stamp);
  if (!bytes) bytes = cache_.find(time, stamp.add(light_limits_));
  return bytes ? risk::unpack_checkpoints(*bytes, options_) : std::nullopt;
}

// Where no light fell, its limits made no difference.
void MonthEnds::put(Time time, Fingerprint stamp, const risk::ModelState& before, const Checkpoints& checkpoints) {
  if (!checkpoints.empty() && checkpoints.back().outset.state.light != before.light) stamp.add(light_limits_);
  cache_.put(time, stamp, risk::pack(checkpoints));
}

}  // namespace dewline::service
