#include "core/alert/alert.hpp"

#include <algorithm>
#include <array>

#include "core/base/text.hpp"
#include "core/series/observation.hpp"

namespace dewline::alert {
namespace {

std::string_view title_of(std::string_view quantity) {
  const series::Field* field = series::find_field(quantity);
  return field != nullptr ? field->title : quantity;
}

// 2026-03-01 13:00 (Europe/Berlin)
std::string in_words(Time time, const TimeZone& zone) {
  const std::string stamp = format_rfc3339(time, zone.offset_at(time));
  return fmt::format("{} {} ({})", stamp.substr(0, 10), stamp.substr(11, 5), zone.name());
}

std::string in_words(double metric, const psychro::Conversion& unit) {
  const bool is_fine = unit.symbol == "V" || unit.extra_decimals > 1;
  const int decimals = unit.key == "lux_hours" ? 0 : 1 + (is_fine ? 1 + unit.extra_decimals : 0);
  return std::string{
      trim(fmt::format("{} {}", format_number(round_to(unit.from_metric(metric), decimals)), unit.symbol))};
}

std::string counted(double number, std::string_view unit) {
  const auto whole = static_cast<std::int64_t>(round_to(number, 0));
  return fmt::format("{} {}{}", whole, unit, whole == 1 ? "" : "s");
}

psychro::Conversion unit_for(const Finding& found, const Presentation& presentation) {
  return unit_of(found.kind, found.kind == Kind::silent ? std::string_view{} : found.quantity, presentation.units);
}

struct Wording {
  std::string headline;
  std::string what;
  std::string_view advice;
};

std::string_view band_advice(std::string_view quantity, bool too_high) {
  if (quantity.ends_with("rh_pct") || quantity.starts_with("absolute") || quantity == "dew_point_c") {
    return too_high ? "Check that the dehumidifier runs and drains, that the heating is on, and that no door or window "
                      "is open."
                    : "Check that the humidifier runs and has water, and that the room is not overheated.";
  }
  if (quantity.ends_with("temperature_c")) return "Check the heating and cooling, and that no door or window is open.";
  if (quantity == "lux" || quantity == "uv_uw_lm") return "Check the blinds, the lamps and their filters.";
  if (quantity == "co2_ppm") return "Ventilate, or let fewer people in.";
  return "Check the room and its equipment.";
}

Wording wording_of_stop(std::string_view quantity, const std::string& since) {
  const std::string_view title = quantity == air_values ? "Temperature and humidity" : title_of(quantity);
  return {fmt::format("{} missing", title),
          fmt::format("The sensor still reports, but has sent no {} since {}.", to_lower(title), since),
          is_probe(quantity)
              ? "Check the probe's plug and cable. If it was taken off on purpose, acknowledge this alert: it closes "
                "by itself after a week."
              : "Check the sensing element for water and dirt, and replace the sensor if the value does not come "
                "back. Until then, damp can go unnoticed here."};
}

Wording wording_of(const Finding& found, const Presentation& presentation) {
  const psychro::Conversion unit = unit_for(found, presentation);
  const std::string value = in_words(found.value, unit);
  const std::string limit = in_words(found.limit.value_or(0), unit);
  const std::string since = in_words(found.since, presentation.zone);
  const std::string_view quantity = title_of(found.quantity);
  const bool too_high = found.value > found.limit;
  switch (found.kind) {
    case Kind::condensation:
      return {"Condensation risk",
              fmt::format("{} has been {} the dew point since {}. The margin is {}, and should be at least {}.",
                          found.surface_temperature_c ? "The cold surface" : "The air",
                          found.value > 0 ? "close to" : "at or below", since, value, limit),
              "Look for water on outside walls, windows and pipes, and move objects away from them. Dehumidify, or "
              "warm the cold surface gently."};
    case Kind::leak:
      return {"Water leak", fmt::format("The sensor found water at {}.", since),
              "Go there now. Stop the water, keep clear of wet electrics, and lift or cover what is at risk. Dry or "
              "freeze wet objects within two days."};
    case Kind::mold:
      return {"Mold risk",
              fmt::format("If this climate goes on, mold can germinate {}. It has been this damp since {}.",
                          found.value < 1 ? "within a day" : "in about " + counted(found.value, "day"), since),
              "Bring the humidity below 65 %: dehumidify, keep the air moving, and look for where the damp comes "
              "from. Inspect leather, cloth and paper near outside walls."};
    case Kind::corrosion:
      return {
          "Corrosion risk",
          fmt::format("It has been damp enough for corrosion since {}. The humidity{} is {}, and the limit is {}.",
                      since, found.surface_temperature_c ? " at the cold surface" : "", value, limit),
          "Dehumidify, or move objects that corrode to a dry room or a sealed box with silica gel. Inspect iron and "
          "bronze for fresh corrosion."};
    case Kind::silent:
      if (!found.quantity.empty()) return wording_of_stop(found.quantity, since);
      return {"Sensor silent", fmt::format("Nothing has come from this sensor since {}.", since),
              "Check its battery, and that it is still in place and in reach of a gateway. If it is out of use, "
              "retire it."};
    case Kind::network:
      return {"Sensor network silent",
              fmt::format("{} fell silent together, at about {}.", counted(found.value, "sensor"), since),
              "Check the gateway's power and internet connection, and then the network server's link to Dewline. "
              "Until readings return, damp and leaks go unnoticed."};
    case Kind::needs_model:
      return {
          "Sensor needs a model",
          fmt::format("This sensor's messages arrive, but have given no readings since {} or earlier.", since),
          "Choose the sensor's model in Dewline, and its messages so far are read too. Until then, damp and leaks go "
          "unnoticed here. If it does not measure the climate, retire it."};
    case Kind::battery:
      return {"Battery low", fmt::format("The battery is at {}, and has been under {} since {}.", value, limit, since),
              "Change the battery in the next weeks."};
    case Kind::band:
      return {fmt::format("{} too {}", quantity, too_high ? "high" : "low"),
              fmt::format("{} is {}, and has been {} {} since {}.", quantity, value, too_high ? "over" : "under", limit,
                          since),
              band_advice(found.quantity, too_high)};
    case Kind::swing:
      return {fmt::format("{} swings", quantity),
              fmt::format("{} has moved by {} within 24 hours, and by more than the limit of {} since {}.", quantity,
                          value, limit, since),
              "Look for a plant that has stopped or cycles, an open door, or sun on the room. Bring the climate back "
              "slowly."};
    case Kind::light:
      return {"Light budget spent",
              fmt::format("This year's dose of light is {}. It passed the budget of {} at {}.", value, limit, since),
              "Dim the lights or shorten their hours, or take the sensitive objects off display."};
    case Kind::calibration_due:
      return {
          "Calibration due",
          fmt::format("The sensor's calibration {}.", found.value < 0 ? "is overdue by " + counted(-found.value, "day")
                                                                      : "is due in " + counted(found.value, "day")),
          "Check the sensor against a reference, and record the calibration."};
  }
  return {};
}

std::string climate_in_words(const Finding& found, const Presentation& presentation) {
  std::vector<std::string> figures;
  const psychro::Conversion degrees = psychro::conversion_for("temperature_c", presentation.units);
  if (found.temperature_c) figures.push_back(in_words(*found.temperature_c, degrees));
  if (found.rh_pct) figures.push_back(format_number(round_to(*found.rh_pct, 1)) + " % RH");
  if (found.surface_temperature_c) figures.push_back("cold surface " + in_words(*found.surface_temperature_c, degrees));
  if (figures.empty()) return {};
  return fmt::format(" At {}: {}.", in_words(found.time, presentation.zone), join(figures, ", "));
}

std::string title_of(const Alert& alert, const Wording& wording) {
  return alert.place.empty() ? wording.headline : fmt::format("{}: {}", wording.headline, alert.place);
}

std::string link_to(const Presentation& presentation, std::string_view page) {
  return presentation.base_url.empty() ? "" : fmt::format("{}/#/{}", presentation.base_url, page);
}

template <class WriteData>
Message with_json(Message message, std::string_view type, Time now, WriteData write_data) {
  message.json = json::object_text([&](json::Writer& out) {
    out.field("type", type).field("timestamp", now).field("title", message.title).field("text", message.text);
    out.field("link", message.link.empty() ? std::nullopt : std::optional{message.link});
    out.key("data").object([&] { write_data(out); });
  });
  return message;
}

std::string ending_in_words(const Alert& alert, const Presentation& presentation, Time now) {
  const std::string opened = in_words(alert.opened_at, presentation.zone);
  if (alert.resolution == Resolution::no_longer_watched) {
    return fmt::format(
        "The alert of {} was closed, because its rule, sensor, probe or space was changed or removed. The "
        "cause may still be there.",
        opened);
  }
  return fmt::format(
      "The alert of {} ended at {}.{}", opened, in_words(now, presentation.zone),
      alert.finding.severity == Severity::critical ? " Check that nothing is still wet or damaged." : "");
}

std::string list_in_words(std::string_view heading, const std::vector<const Alert*>& alerts,
                          const Presentation& presentation) {
  constexpr std::size_t most_listed = 20;
  std::string text = fmt::format("{}: {}", heading, alerts.empty() ? "none" : std::to_string(alerts.size()));
  for (const Alert* alert : std::span{alerts}.first(std::min(alerts.size(), most_listed))) {
    text += fmt::format("\n- {}, from {}", title_of(*alert, wording_of(alert->finding, presentation)),
                        in_words(alert->opened_at, presentation.zone));
  }
  if (alerts.size() > most_listed) text += fmt::format("\n- and {} more", alerts.size() - most_listed);
  return text;
}

}  // namespace

std::string_view name_of(State state) {
  constexpr std::array<std::string_view, 3> names{"open", "acknowledged", "resolved"};
  return names.at(static_cast<std::size_t>(state));
}

std::string_view name_of(Event event) {
  constexpr std::array<std::string_view, 7> names{"opened",    "acknowledged", "snoozed", "reopened",
                                                  "escalated", "reminded",     "resolved"};
  return names.at(static_cast<std::size_t>(event));
}

void write_fields(json::Writer& out, const Alert& alert, const Presentation& presentation) {
  const Finding& found = alert.finding;
  const Wording wording = wording_of(found, presentation);
  const psychro::Conversion unit = unit_for(found, presentation);
  const std::string_view resolution = alert.resolution == Resolution::cleared ? "cleared" : "no_longer_watched";
  out.field("id", alert.id).field("kind", name_of(found.kind)).field("state", name_of(alert.state));
  out.field("severity", name_of(found.severity)).field("sensor", alert.sensor).field("space", alert.space);
  out.field("place", alert.place).field("title", title_of(alert, wording));
  out.field("summary", wording.what + climate_in_words(found, presentation)).field("advice", wording.advice);
  out.field("quantity", unit.key).field("value", unit.rounded(found.value, 2));
  out.field("limit", unit.rounded(found.limit, 2));
  out.field("since", found.since).field("triggered_at", found.time).field("opened_at", alert.opened_at);
  out.field("acknowledged_at", alert.acknowledged_at).field("snoozed_until", alert.snoozed_until);
  out.field("resolved_at", alert.resolved_at);
  out.field("resolution", alert.resolution ? std::optional{resolution} : std::nullopt);
}

Message message_for(const Alert& alert, Event event, const Presentation& presentation, Time now) {
  const Wording wording = wording_of(alert.finding, presentation);
  Message message{.title = title_of(alert, wording),
                  .link = link_to(presentation, fmt::format("alerts/{}", alert.id)),
                  .severity = alert.finding.severity};
  message.text = fmt::format("{}{}\n\nWhat to do: {}", wording.what, climate_in_words(alert.finding, presentation),
                             wording.advice);
  if (event == Event::resolved) {
    message.title.insert(0, alert.resolution == Resolution::cleared ? "Resolved. " : "Closed. ");
    message.text = ending_in_words(alert, presentation, now);
    message.severity = Severity::info;
  } else if (event != Event::opened) {
    message.title.insert(0, event == Event::escalated ? "Not acknowledged. " : "Still open. ");
    message.text.insert(0, fmt::format("This alert opened at {}, and is waiting for someone to acknowledge it. It "
                                       "said:\n\n",
                                       in_words(alert.opened_at, presentation.zone)));
  }
  return with_json(std::move(message), fmt::format("alert.{}", name_of(event)), now,
                   [&](json::Writer& out) { write_fields(out, alert, presentation); });
}

Message weekly_digest(std::span<const Alert> alerts, std::int64_t failed_deliveries, const Presentation& presentation,
                      Time now) {
  std::vector<const Alert*> unresolved;
  std::vector<const Alert*> resolved;
  for (const Alert& alert : alerts) (alert.state == State::resolved ? resolved : unresolved).push_back(&alert);
  Message message{.title = fmt::format("The week in Dewline: {} unresolved",
                                       counted(static_cast<double>(unresolved.size()), "alert")),
                  .text = list_in_words("Unresolved", unresolved, presentation) + "\n\n" +
                          list_in_words("Resolved this week", resolved, presentation),
                  .link = link_to(presentation, "alerts")};
  if (failed_deliveries > 0)
    message.text += fmt::format("\n\nMessages that could not be delivered: {}", failed_deliveries);
  return with_json(std::move(message), "digest", now, [&](json::Writer& out) {
    out.field("unresolved", unresolved.size()).field("resolved", resolved.size());
    out.field("failed_deliveries", failed_deliveries);
  });
}

Message message_for(const ServerWarning& warning, bool has_ended, const Presentation& presentation, Time now) {
  Message message{
      .title = fmt::format("{}{}: Dewline on {}", has_ended ? "Resolved. " : "", warning.headline, warning.host),
      .text = has_ended ? "This warning has not come back for an hour."
                        : fmt::format("At {}: {}", in_words(now, presentation.zone), warning.detail),
      .link = link_to(presentation, "admin"),
      .severity = has_ended ? Severity::info : warning.severity};
  return with_json(std::move(message), has_ended ? "warning.resolved" : "warning.opened", now, [&](json::Writer& out) {
    out.field("kind", warning.kind).field("severity", name_of(warning.severity)).field("host", warning.host);
    out.field("detail", has_ended ? std::nullopt : std::optional{warning.detail});
  });
}

Message test_message(const Presentation& presentation, Time now) {
  Message message{.title = "Test from Dewline",
                  .text = "Alerts will reach you this way. There is nothing to do.",
                  .link = link_to(presentation, "alerts")};
  return with_json(std::move(message), "test", now, [](json::Writer& /*no data*/) {});
}

}  // namespace dewline::alert
