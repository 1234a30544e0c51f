// The image that is flashed, on the bench, with its frames read by the server's codec.
#include <algorithm>
#include <catch2/catch.hpp>
#include <map>

#include "core/codec/dewline_node.hpp"
#include "firmware/bench/bench.hpp"

namespace dewline::bench {
namespace {

using namespace std::chrono_literals;
using Catch::Contains;

struct Node : Bench {
  explicit Node(Network registered = {}) : Bench(read_image(NODE_IMAGE).value(), std::move(registered)) {}

  std::vector<Transmission> uplinks() const {
    auto arrived = network.transmissions;
    std::erase_if(arrived, [](const Transmission& sent) { return !sent.arrived || sent.payload.empty(); });
    return arrived;
  }

  std::vector<Span> joins() const {
    std::vector<Span> moments;
    for (const Transmission& sent : network.transmissions) {
      if (sent.is_join) moments.push_back(sent.end);
    }
    return moments;
  }

  codec::Decoded latest() const {
    REQUIRE_FALSE(uplinks().empty());
    return codec::decode_dewline_node({1, uplinks().back().payload});
  }
  Measurements latest_values() const { return latest().samples.at(0).values; }

  // As the server does, it takes a sample within the tolerance of a stored one for the same.
  std::map<Span, Measurements> stored() const {
    std::map<Span, Measurements> readings;
    for (const Transmission& uplink : uplinks()) {
      for (const codec::Sample& sample : codec::decode_dewline_node({uplink.port, uplink.payload}).samples) {
        const Span time = uplink.end - *sample.age;
        const auto near = readings.lower_bound(time - sample.tolerance);
        if (near == readings.end() || near->first > time + sample.tolerance) readings[time] = sample.values;
      }
    }
    return readings;
  }

  // Also checks that each stored reading is one true sample, within a minute and the payload's resolution.
  std::size_t missing() const {
    const auto readings = stored();
    for (const auto& [time, values] : readings) {
      const auto taken = std::ranges::lower_bound(air.samples(), time - 1min);
      REQUIRE((taken != air.samples().end() && *taken < time + 1min));
      const Conditions truth = climate(*taken);
      REQUIRE(values.get(Quantity::temperature).value() == Approx(truth.temperature_c).margin(0.052));
      REQUIRE(values.get(Quantity::rh).value() == Approx(std::min(truth.rh_pct, 100.0)).margin(0.052));
      REQUIRE(values.get(Quantity::surface_temperature).value() == Approx(truth.surface_temperature_c).margin(0.083));
    }
    REQUIRE(readings.size() > 1);
    return measured().size() - readings.size();
  }

  // Unplugs the modem, and gives what the node answers to each line that is typed.
  std::string type(std::string_view line) {
    machine.connect_serial([this](char byte) { terminal += byte; });
    machine.send_serial(line);
    run_for(2s);
    return std::exchange(terminal, {});
  }
  std::string terminal;
};

Climate steady(Conditions conditions) {
  return [conditions](Span /*moment*/) { return conditions; };
}

TEST_CASE("it samples every 15 minutes and sleeps in between, however the watchdog errs") {
  Node node;
  node.watchdog_error = GENERATE(-0.2, 0.1);
  node.machine.set_supply(3.1);
  node.run_for(6h);
  CHECK(node.missing() == 0);
  REQUIRE(node.measured().size() == 24);
  CHECK((node.measured().back() - node.measured().front()) / 15min == Approx(23).epsilon(0.001));
  CHECK(node.latest_values().get(Quantity::battery_voltage).value() == Approx(3.1).margin(0.015));
  CHECK(node.latest().note.empty());
  CHECK(node.air.heater_pulses() == 0);
  CHECK(node.modem.refusals() == 0);
  CHECK(node.modem.time_awake() < 30s);
  const MachineProfile profile = node.machine.profile();
  CHECK(profile.powered_down / 6h > 0.985);
  CHECK(profile.resets + profile.missed_serial_bytes == 0);
}

TEST_CASE("every data rate delivers every sample within fair use") {
  const auto [region, factor, longest] = GENERATE(table<std::string, int, std::size_t>(
      {{"EU868", 7, 51}, {"EU868", 10, 51}, {"EU868", 12, 51}, {"US915", 10, 11}, {"AU915", 11, 51}}));
  CAPTURE(region, factor);
  Node node{{.region = region, .spreading_factor = factor}};
  node.run_for(36h);
  CHECK(node.missing() == 0);
  CHECK(node.measured().size() > 132);
  CHECK(node.busiest_day() <= 30s);
  CHECK(node.network.downlinks_sent <= 2 + 36h / 150min);
  CHECK(node.modem.refusals() == 0);
  std::size_t size = 0;
  for (const Transmission& uplink : node.uplinks()) size = std::max(size, uplink.payload.size());
  CHECK(size <= longest);
  CHECK(size > longest / 2);
}

TEST_CASE("failed joins back off, and their samples arrive afterwards") {
  Node node{{.loss = 1}};
  node.run_for(14h);
  const auto joins = node.joins();
  REQUIRE(joins.size() == 6);
  for (std::size_t i = 2; i < joins.size(); ++i) CHECK(joins[i] - joins[i - 1] >= 15min * (1 << (i - 1)));
  node.network.loss = 0;
  node.run_for(8h);
  CHECK(node.missing() == 0);
}

TEST_CASE("a node with the wrong key keeps to LoRaWAN's limit on join requests") {
  Node node;
  node.network.app_key.back() = '0';
  node.run_for(48h);
  CHECK(node.uplinks().empty());
  CHECK(std::ranges::count_if(node.joins(), [](Span moment) { return moment > 24h; }) * 1.483 < 8.7);
  CHECK(node.joins().back() > 42h);
}

TEST_CASE("a dead link is joined anew, and nothing is lost") {
  Node node{{.region = GENERATE("EU868", "US915"), .spreading_factor = 10}};
  CAPTURE(node.network.region);
  node.run_for(3h);
  SECTION("the network server forgets the session") { node.network.has_session = false; }
  SECTION("the modem forgets it") { node.modem.restart(); }
  SECTION("the gateway is off for a night") {
    node.network.loss = 1;
    node.run_for(10h);
    node.network.loss = 0;
  }
  node.run_for(24h);
  CHECK(node.joins().size() > 1);
  CHECK(node.missing() == 0);
  CHECK(node.busiest_day() <= 30s);
}

TEST_CASE("a modem's bad hours lose nothing") {
  using enum WioE5::Fault;
  const auto [fault, joins] =
      GENERATE(table<WioE5::Fault, std::size_t>({{silent, 2}, {no_band, 1}, {busy, 2}, {mac_commands, 1}}));
  CAPTURE(fault);
  Node node;
  node.run_for(50min);
  node.modem.set_fault(fault);
  node.run_for(4h);
  if (fault == no_band) CHECK(node.modem.refusals() == 16);  // one try for each sample
  node.modem.set_fault(none);
  node.run_for(2h);
  CHECK(node.joins().size() == joins);
  CHECK(node.measured().size() == 28);
  CHECK(node.missing() == 0);
  CHECK(node.machine.profile().resets == 0);
}

TEST_CASE("a faulty probe gives a reason and no number, and recovers") {
  using enum Ds18b20::Fault;
  const auto [fault, reason] =
      GENERATE(table<Ds18b20::Fault, std::string>({{unplugged, "does not answer"},
                                                   {shorted, "has a wire shorted"},
                                                   {reads_zeros, "has a wire shorted"},
                                                   {bad_crc, "sends damaged data"},
                                                   {never_converts, "gave its power-on"},
                                                   {clone_loses_power, "gave its power-on"},
                                                   {conversion_fails, "gave a value outside"}}));
  Node node;
  node.run_for(5min);
  node.probe.set_fault(fault);
  node.run_for(15min);
  CHECK_THAT(node.latest().note, Contains("The probe " + reason));
  CHECK_FALSE(node.latest_values().has(Quantity::surface_temperature));
  CHECK(node.latest_values().has(Quantity::rh));
  node.probe.set_fault(none);
  node.run_for(15min);
  CHECK(node.latest_values().has(Quantity::surface_temperature));
  CHECK(node.latest().note.empty());
}

TEST_CASE("a node with no probe is not faulty") {
  Node node;
  node.probe.set_fault(Ds18b20::Fault::unplugged);
  node.run_for(5min);
  CHECK(node.latest().note.empty());
  CHECK_FALSE(node.latest_values().has(Quantity::surface_temperature));
}

TEST_CASE("a faulty air sensor gives a reason and no number, and recovers") {
  using enum Sht4x::Fault;
  const auto [fault, reason] = GENERATE(table<Sht4x::Fault, std::string>({{unplugged, "does not answer"},
                                                                          {bad_crc, "sends damaged data"},
                                                                          {data_shorted, "has a wire shorted"},
                                                                          {clock_shorted, "has a wire shorted"},
                                                                          {none, "gave a value outside"}}));
  Node node;
  node.air.set_fault(fault);
  if (fault == none) node.climate = steady({20, GENERATE(-6.0, 119.0), 10});
  node.run_for(5min);
  CHECK_THAT(node.latest().note, Contains("The air sensor " + reason));
  CHECK_FALSE((node.latest_values().has(Quantity::temperature) || node.latest_values().has(Quantity::rh)));
  CHECK(node.latest_values().has(Quantity::surface_temperature));
  node.air.set_fault(none);
  node.climate = damp_store;
  node.run_for(15min);
  CHECK(node.latest_values().has(Quantity::rh));
}

TEST_CASE("a sensor that holds the I2C bus is clocked free") {
  Node node;
  node.run_for(5min);
  node.air.set_fault(Sht4x::Fault::holds_data);
  node.run_for(30min);
  CHECK(node.stored().size() == 3);
  CHECK(node.missing() == 0);
}

TEST_CASE("a reset keeps the samples that were not delivered, and their interval") {
  Node node;
  node.run_for(20min);
  node.network.loss = 1;
  SECTION("the button, in sleep") {
    node.run_for(1h);
    node.machine.reset(ResetCause::button);
  }
  SECTION("the watchdog, after a hang in mid-uplink") {
    node.run_for(node.air.samples().back() + 1h + 4s - node.machine.now());
    node.machine.hang();
  }
  node.network.loss = 0;
  node.run_for(2h);
  CHECK(node.machine.profile().resets == 1);
  CHECK(node.stored().size() == 14);
  CHECK(node.missing() == 0);
}

TEST_CASE("after a power cut it starts afresh, and after a brown-out it first rests") {
  const auto [cause, rest] =
      GENERATE(table<ResetCause, Span>({{ResetCause::power_on, 20s}, {ResetCause::brown_out, 15min}}));
  Node node;
  node.run_for(70min);
  node.machine.reset(cause);
  node.run_for(2h);
  CHECK((node.air.samples().at(5) - 70min - rest).count() == Approx(0).margin(2));
  CHECK(node.missing() == 0);
}

TEST_CASE("a downlink sets the interval for good, and the sample counter wraps around") {
  Node node{{.spreading_factor = 7}};
  node.run_for(20min);
  node.network.downlink = {1, {0x01, 5}};
  node.run_for(23h);
  CHECK(node.latest().sample_interval == 5min);
  CHECK(node.measured().size() > 256);
  CHECK(node.uplinks().back().payload[1] == (node.measured().size() - 1) % 256);
  CHECK(node.missing() == 0);
  CHECK(node.busiest_day() <= 30s);
  node.machine.reset(ResetCause::power_on);
  node.run_for(10min);
  CHECK(node.latest().sample_interval == 5min);
}

TEST_CASE("other downlinks change nothing") {
  Node node;
  node.network.downlink =
      GENERATE(Downlink{1, {1, 7}}, Downlink{1, {1, 0}}, Downlink{11, {1, 30}}, Downlink{1, {2, 30}},
               Downlink{1, {1, 30, 0}}, Downlink{1, {1}}, Downlink{1, Bytes(242, 1)});
  node.run_for(40min);
  CHECK_FALSE(node.network.downlink);
  CHECK(node.latest().sample_interval == 15min);
  CHECK(node.stored().size() == 3);
}

TEST_CASE("frost, and jumps across the whole range, arrive right") {
  Node node{{.region = GENERATE("EU868", "US915"), .spreading_factor = 10}};
  node.climate = [](Span moment) {
    constexpr std::array steps{Conditions{-0.1, 90, -0.0625}, Conditions{-39.9, 0, -55}, Conditions{80, 104, 125},
                               Conditions{-12.34, 55.55, -10.125}};
    return steps.at(std::min(3, static_cast<int>(moment / 50min)));
  };
  node.run_for(8h);
  CHECK(node.missing() == 0);
}

TEST_CASE("long saturation brings a heater pulse, whose reading is not reported") {
  Node node;
  node.climate = steady({12, 98, 11});
  node.run_for(5.5h);
  CHECK(node.air.heater_pulses() == 0);
  node.run_for(7.5h);
  CHECK(node.air.heater_pulses() == 2);
  CHECK(node.missing() == 0);
}

TEST_CASE("a blank node takes its settings from a terminal") {
  Node node{{.region = "US915"}};
  node.machine.write_eeprom(std::string(1024, '\xFF'));
  node.run_for(2min);
  CHECK(node.network.transmissions.empty());
  CHECK_THAT(node.type("\r\n"), Catch::Equals("Type: REGION DEVEUI JOINEUI APPKEY [SUBBAND]\r\n"));

  const std::string ids = " 02de000000000001 0200000000000001 ";
  const std::string keys = ids + node.network.app_key;
  CHECK_THAT(node.type("EU433" + keys + "\r"), Contains("Not saved. REGION"));
  CHECK_THAT(node.type("EU868 02DE00000000000G\n"), Contains("Not saved. DEVEUI"));
  CHECK_THAT(node.type("EU868 02DE000000000001\n"), Contains("Not saved. JOINEUI"));
  CHECK_THAT(node.type("EU868" + keys + "0\n"), Contains("Not saved. APPKEY"));
  CHECK_THAT(node.type("EU868" + keys + " 2\n"), Contains("Not saved. SUBBAND"));
  CHECK_THAT(node.type("US915" + keys + std::string(200, ' ') + "1\n"), Contains("too long"));
  CHECK(node.type("+INFO: Input timeout\r\n").empty());
  CHECK(node.type("us915" + keys + " 2\r\n") == "US915 02DE000000000001 is set.\r\n");

  const WioE5 plugged_in{node.machine, node.network};
  node.machine.reset(ResetCause::power_on);
  node.run_for(1min);
  CHECK(node.stored().size() == 1);
}

TEST_CASE("the bench refuses code that libsimavr runs wrongly") {
  const Bytes sbrc_then_adiw_15{0x97, 0xFD, 0x0F, 0x96};
  CHECK_THROWS_WITH(Machine{sbrc_then_adiw_15}, Contains("skip at 0x0"));
}

}  // namespace
}  // namespace dewline::bench
