// The whole node on the bench: the chip with its firmware, two sensors and a modem, in a climate and a network.
#pragma once

#include <vector>

#include "core/json/json_fwd.hpp"
#include "firmware/bench/ds18b20.hpp"
#include "firmware/bench/sht4x.hpp"
#include "firmware/bench/wio_e5.hpp"

namespace dewline::bench {

struct Bench {
  // The EEPROM starts with the network's settings.
  Bench(const Bytes& image, Network registered);

  void run_for(Span span);

  // When the samples were taken, up to the last uplink that was sent.
  std::vector<Span> measured() const;

  // The most airtime that any 24 hours held.
  Span busiest_day() const;

  // Writes the fields `uplinks`, `airtime` and `power`.
  Json report() const;

  Climate climate = damp_store;
  double watchdog_error = 0.1;  // at 17 °C; it changes by 0.001 a kelvin
  Network network;
  Machine machine;
  Sht4x air{machine, climate};
  Ds18b20 probe{machine, climate};
  WioE5 modem{machine, network};
};

}  // namespace dewline::bench
