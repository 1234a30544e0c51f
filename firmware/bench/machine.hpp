// An emulated ATmega328P at 8 MHz. This is the only part of the bench that knows libsimavr.
#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>

#include "core/base/bytes.hpp"
#include "core/base/result.hpp"

namespace dewline::bench {

using Span = std::chrono::duration<double>;  // also a moment, counted from the first power-on

// Checks every record of an Intel HEX file.
Result<Bytes> read_image(const std::string& path);

enum class ResetCause { power_on, button, brown_out };

// Open-drain wires on one port, with pull-up resistors. Both functions speak in masks of the port's pins.
struct Wires {
  std::function<void(std::uint8_t)> chip_pulls_low;
  std::function<std::uint8_t()> device_pulls_low;
};

struct MachineProfile {
  Span active{};
  Span idle{};
  Span powered_down{};
  int resets = 0;
  int missed_serial_bytes = 0;  // sent to a chip that was powered down
};

class Machine {
 public:
  explicit Machine(const Bytes& image);
  Machine(const Machine&) = delete;
  ~Machine();

  // Throws std::runtime_error if the firmware crashes, or does what only an emulator would forgive.
  void run_until(Span end);
  Span now() const;
  void at(Span moment, std::function<void()> event);
  void fail(std::string why);  // ends the run; for callbacks, which must not throw

  void reset(ResetCause cause);
  void hang();  // traps the processor in an endless loop

  // 0.1 makes the watchdog's periods 10 % too long.
  void set_watchdog_error(double fraction);
  void set_supply(double volts);
  void write_eeprom(std::string_view image);

  void connect_wires(char port, Wires wires);
  void connect_serial(std::function<void(char)> receive);
  void send_serial(std::string_view text);  // at 9600 baud, after what is already on its way

  MachineProfile profile() const;
  int deepest_stack_bytes() const;

 private:
  struct Chip;
  std::unique_ptr<Chip> chip_;
};

}  // namespace dewline::bench
