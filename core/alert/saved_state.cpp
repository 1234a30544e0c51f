#include "core/alert/saved_state.hpp"

#include "core/json/value.hpp"
#include "core/json/writer.hpp"

namespace dewline::alert {
namespace {

using json::Value;

double as_number(Value value) { return value.number().value_or(0); }
std::string as_text(Value value) { return std::string{value.string().value_or("")}; }
Time as_time(Value value) { return from_unix(value.integer().value_or(to_unix(earliest_time))); }

// One flat list, with five numbers for each slot.
void write_slots(json::Writer& out, std::string_view name, const std::vector<Slot>& slots) {
  if (slots.empty()) return;
  out.key(name).array([&] {
    for (const Slot& slot : slots) {
      out.value(to_unix(slot.from));
      for (const double number : {slot.sum, slot.hours, slot.low, slot.high}) out.value(json::Rounded{number, 6});
    }
  });
}

std::vector<Slot> as_slots(Value saved) {
  const std::vector<Value> list = saved.items();
  std::vector<Slot> slots;
  for (std::size_t at = 0; at + 5 <= list.size(); at += 5) {
    const auto number = [&](std::size_t index) { return as_number(list[at + index]); };
    slots.push_back({as_time(list[at]), number(1), number(2), number(3), number(4)});
  }
  return slots;
}

void write_check(json::Writer& out, const CheckState& state) {
  const auto put_number = [&](std::string_view name, auto number) {
    if (number != 0) out.field(name, number);
  };
  const auto put_time = [&](std::string_view name, Time time) {
    if (time != earliest_time) out.field(name, to_unix(time));
  };
  out.field("settings", state.settings).field("place", state.place);
  if (state.on_surface) out.field("on_surface", true);
  if (state.firing_side != 0) {
    out.field("layout", state.layout);
    if (!state.home.empty()) out.field("home", state.home);
    put_time("unconfirmed_from", state.unconfirmed_from.value_or(earliest_time));
  }
  put_time("surface_at", state.surface_at);
  put_time("seen_at", state.presence.seen_at);
  put_number("times_seen", state.presence.times_seen);
  put_number("missing_s", state.presence.missing.count());
  put_number("usual_gap_s", state.presence.usual_gap.count());
  put_time("read_to", state.read_to);
  put_time("wakes_from", state.alerts_from);
  put_time("changed_at", state.changed_at);
  put_time("sampled_at", state.sample.from);
  put_time("holds_until", state.sample.to);
  put_time("since", state.since.value_or(earliest_time));
  put_number("value", state.value);
  put_number("side", state.side);
  put_number("firing_side", state.firing_side);
  put_number("beyond_s", state.beyond.count());
  put_number("input", state.memory.input);
  put_number("total", state.memory.total);
  write_slots(out, "day", state.memory.day);
  write_slots(out, "year", state.memory.year);
}

CheckState as_check(Value saved) {
  const auto text = [&](std::string_view name) { return as_text(saved[name]); };
  const auto time = [&](std::string_view name) { return as_time(saved[name]); };
  const auto optional_time = [&](std::string_view name) {
    return saved[name].exists() ? std::optional{time(name)} : std::nullopt;
  };
  const auto number = [&](std::string_view name) { return as_number(saved[name]); };
  const auto integer = [&](std::string_view name) { return static_cast<int>(number(name)); };
  const auto seconds = [&](std::string_view name) { return Seconds{static_cast<std::int64_t>(number(name))}; };
  return {.settings = text("settings"),
          .place = text("place"),
          .layout = text("layout"),
          .read_to = time("read_to"),
          .alerts_from = time("wakes_from"),
          .changed_at = time("changed_at"),
          .sample = {time("sampled_at"), time("holds_until")},
          .value = number("value"),
          .side = integer("side"),
          .firing_side = integer("firing_side"),
          .beyond = seconds("beyond_s"),
          .since = optional_time("since"),
          .on_surface = saved["on_surface"].exists(),
          .surface_at = time("surface_at"),
          .memory = {as_slots(saved["day"]), as_slots(saved["year"]), number("input"), number("total")},
          .presence = {time("seen_at"), integer("times_seen"), seconds("missing_s"), seconds("usual_gap_s")},
          .home = text("home"),
          .unconfirmed_from = optional_time("unconfirmed_from")};
}

}  // namespace

std::optional<Time> Notes::time(const std::string& name) const {
  const auto found = numbers.find(name);
  return found == numbers.end() ? std::nullopt : std::optional{from_unix(static_cast<std::int64_t>(found->second))};
}

// The notes are the object's own numbers and booleans.
std::string text_of(const SavedState& state) {
  return json::object_text([&](json::Writer& out) {
    for (const auto& [name, number] : state.notes.numbers) out.field(name, number);
    for (const std::string& name : state.notes.flags) out.field(name, true);
    out.field("revision", state.revision);
    out.key("checks").object([&] {
      for (const auto& check : state.checks) out.key(check.first).object([&] { write_check(out, check.second); });
    });
  });
}

SavedState parse_saved_state(std::string_view text) {
  SavedState state;
  const auto document = json::Document::parse(text);
  if (!document) return state;
  const Value root = document->root();
  for (const auto& [name, value] : root.members()) {
    if (const auto number = value.number()) state.notes.numbers.emplace(name, *number);
    if (value.boolean() == true) state.notes.flags.emplace(name);
  }
  state.revision = as_text(root["revision"]);
  for (const auto& [name, value] : root["checks"].members()) state.checks.emplace(name, as_check(value));
  return state;
}

}  // namespace dewline::alert
