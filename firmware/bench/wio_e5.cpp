#include "firmware/bench/wio_e5.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/base/text.hpp"

namespace dewline::bench {
namespace {

using namespace std::chrono_literals;

constexpr std::string_view wake_up = "\xFF\xFF\xFF\xFF";
constexpr Span receive_delay = 5s;  // The Things Network's, for joins and uplinks alike

// Semtech's formula, for 125 kHz, coding rate 4/5 and a preamble of 8 symbols.
Span airtime(std::size_t frame_size, int factor) {
  const double blocks =
      (8.0 * static_cast<double>(frame_size) - 4 * factor + 44) / (4 * (factor - (factor > 10 ? 2 : 0)));
  return Span{(20.25 + 5 * std::ceil(blocks)) * std::exp2(factor) / 125e3};
}

std::string unquoted(std::string text) {
  std::erase(text, '"');
  return text;
}

}  // namespace

WioE5::WioE5(Machine& machine, Network& network) : machine_(machine), network_(network), random_(network.seed) {
  machine.connect_serial([this](char byte) { on_byte(byte); });
}

void WioE5::restart() {
  joined_ = false;
  spreading_factor_ = region_->first_factor;
  if (fault_ == Fault::busy) fault_ = Fault::none;
  if (!awake_since_) awake_since_ = machine_.now();
}

Span WioE5::time_awake() const { return time_awake_ + (awake_since_ ? machine_.now() - *awake_since_ : Span{}); }

void WioE5::reply(const std::string& name, const std::string& text, Span delay) {
  machine_.at(machine_.now() + delay,
              [this, line = fmt::format("+{}: {}\r\n", name, text)] { machine_.send_serial(line); });
}

void WioE5::on_byte(char byte) {
  if (fault_ == Fault::silent || byte == '\r') return;
  if (byte != '\n') {
    line_.push_back(byte);
    return;
  }
  std::string line = std::exchange(line_, {});
  if (line.starts_with(wake_up)) {
    line.erase(0, wake_up.size());
  } else if (!awake_since_) {
    return;
  }
  if (!awake_since_) machine_.send_serial("\xF8");  // the noise of waking
  if (!line.starts_with("AT+")) {
    reply("AT", "ERROR(-10)");
    return;
  }
  const std::size_t equals = std::min(line.find('='), line.size());
  execute(line.substr(3, equals - 3), unquoted(line.substr(std::min(equals + 1, line.size()))));
}

void WioE5::execute(const std::string& name, const std::string& argument) {
  if (name == "RESET") {
    restart();
    reply(name, "OK");
  } else if (name == "JOIN") {
    join();
  } else if (name == "MSGHEX" || name == "CMSGHEX") {
    send(name, argument);
  } else if (name == "DR" && argument.empty()) {
    describe_rate();
  } else if (name == "LW" && argument == "LEN") {
    reply(name, fmt::format("LEN, {}", room()));
  } else if (name == "LOWPOWER" && argument == "AUTOON") {
    time_awake_ = time_awake();
    awake_since_.reset();
    reply(name, argument);
  } else {
    configure(name, argument);
  }
}

void WioE5::configure(const std::string& name, const std::string& argument) {
  constexpr std::array known{"MODE", "DR", "CH", "ID", "KEY", "CLASS", "PORT", "ADR", "REPT", "RETRY", "LW"};
  const auto* region = std::ranges::find(regions, argument, &Region::name);
  if (std::ranges::find(known, name) == known.end() || (name == "DR" && region == regions.end())) {
    reply(name, "ERROR(-1)");
    return;
  }
  if (name == "DR") {
    region_ = region;
    spreading_factor_ = region->first_factor;
  }
  const auto parts = split(argument, ',');
  settings_[parts.size() == 2 ? std::string{parts[0]} : name] = parts.empty() ? "" : trim(parts.back());
  reply(name, argument);
}

void WioE5::describe_rate() {
  const int rate = region_->first_factor - spreading_factor_;
  reply("DR", fmt::format("DR0 (ADR DR{})", rate));
  reply("DR", fmt::format("{} DR{}  SF{:<2} BW125K ", region_->name, rate, spreading_factor_));
  reply("DR", fmt::format("{} DR0  SF{} BW125K ", region_->name, region_->first_factor));
}

int WioE5::room() const {
  return fault_ == Fault::mac_commands ? 0 : region_->rooms.at(region_->first_factor - spreading_factor_);
}

std::string WioE5::refusal(std::size_t size) const {
  if (fault_ == Fault::busy || machine_.now() < busy_until_) return "LoRaWAN modem is busy";
  const Span wait = fault_ == Fault::no_band ? 13s : std::ranges::min(band_free_at_) - machine_.now();
  if (wait > 0s) return fmt::format("No band in {:.0f}ms", wait / 1ms);
  if (std::cmp_greater(size, room())) return fmt::format("Length error {}", room());
  return {};
}

const Transmission& WioE5::transmit(Transmission transmission, bool can_arrive) {
  const Span now = machine_.now();
  transmission.spreading_factor = spreading_factor_;
  transmission.airtime = airtime(transmission.is_join ? 23 : transmission.payload.size() + 13, spreading_factor_);
  transmission.end = now + transmission.airtime;
  const bool survives = static_cast<double>(random_()) / 0x1p32 >= network_.loss;
  transmission.arrived = can_arrive && survives;
  if (region_->has_duty_cycle && settings_["DC"] == "ON") {
    *std::ranges::min_element(band_free_at_) = now + 100 * transmission.airtime;
  }
  busy_until_ = transmission.end + receive_delay + 1.2s;
  return network_.transmissions.emplace_back(std::move(transmission));
}

bool WioE5::is_set_up_for_network() {
  return region_->name == network_.region && (!region_->has_sub_bands || settings_["NUM"] == "8-15") &&
         settings_["DevEui"] == network_.dev_eui && settings_["AppEui"] == network_.join_eui &&
         settings_["APPKEY"] == network_.app_key;
}

void WioE5::join() {
  std::string why = joined_ ? "Joined already" : refusal(0);
  if (settings_["MODE"] != "LWOTAA") why = "ERROR(-12)";
  if (!why.empty()) {
    reply("JOIN", why);
    return;
  }
  joined_ = transmit({.is_join = true}, is_set_up_for_network()).arrived;
  const Span delay = busy_until_ - machine_.now();
  reply("JOIN", "Start");
  reply("JOIN", "NORMAL");
  if (joined_) {
    network_.has_session = true;
    ++network_.downlinks_sent;
    counter_ = 0;
    reply("JOIN", "Network joined", delay);
    reply("JOIN", "NetID 000013 DevAddr 26:0B:00:01", delay);
  } else {
    reply("JOIN", "Join failed", delay);
  }
  reply("JOIN", "Done", delay);
}

void WioE5::send(const std::string& name, const std::string& argument) {
  const auto payload = parse_hex(argument);
  if (!payload) {
    reply(name, "ERROR(-1)");
    return;
  }
  if (const std::string why = joined_ ? refusal(payload->size()) : "Please join network first"; !why.empty()) {
    ++refusals_;
    reply(name, why);
    return;
  }
  if (fault_ == Fault::mac_commands) fault_ = Fault::none;
  const bool confirmed = name == "CMSGHEX";
  const int port = payload->empty() ? 0 : static_cast<int>(parse_integer(settings_["PORT"]).value_or(8));
  const Transmission& sent = transmit(
      {.confirmed = confirmed, .port = port, .counter = counter_++, .payload = *payload}, network_.has_session);
  const Span delay = busy_until_ - machine_.now();
  reply(name, "Start");
  if (confirmed) reply(name, "Wait ACK");
  if (sent.arrived) answer(name, confirmed, delay);
  reply(name, "Done", delay);
}

// ADR is reduced to its outcome: the first answer moves the modem to the network's chosen rate.
void WioE5::answer(const std::string& name, bool confirmed, Span delay) {
  const int factor =
      settings_["ADR"] == "ON" ? std::min(network_.spreading_factor, region_->first_factor) : spreading_factor_;
  if (!confirmed && !network_.downlink && factor == spreading_factor_) return;
  spreading_factor_ = factor;
  ++network_.downlinks_sent;
  if (confirmed) reply(name, "ACK Received", delay);
  if (const auto downlink = std::exchange(network_.downlink, {})) {
    reply(name, fmt::format("PORT: {}; RX: \"{}\"", downlink->port, to_upper(to_hex(downlink->payload))), delay);
  }
  reply(name, "RXWIN1, RSSI -106, SNR 4.0", delay);
}

}  // namespace dewline::bench
