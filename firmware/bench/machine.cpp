#include "firmware/bench/machine.hpp"

#include <avr_eeprom.h>
#include <avr_uart.h>
#include <sim_avr.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <map>
#include <numeric>
#include <stdexcept>

#include "core/base/text.hpp"

namespace dewline::bench {
namespace {

constexpr double cycles_per_second = 8e6;
constexpr std::size_t flash_bytes = 32768;
constexpr Span serial_byte_time{1.15e-3};  // libsimavr counts a parity bit even where there is none

// Addresses from the datasheet's register summary.
constexpr int pinb = 0x23;
constexpr int tccr0b = 0x45;
constexpr int smcr = 0x53;
constexpr int mcusr = 0x54;
constexpr int adcsra = 0x7A;
constexpr int tccr1b = 0x81;
constexpr int tccr2b = 0xB1;
constexpr int ubrr0l = 0xC4;
constexpr int ram_start = 0x100;

constexpr std::uint8_t unused_ram = 0xC5;

avr_cycle_count_t to_cycles(Span span) { return std::llround(span.count() * cycles_per_second); }
Span to_span(avr_cycle_count_t cycles) { return Span{static_cast<double>(cycles) / cycles_per_second}; }

// libsimavr 1.6 takes an ADIW or SBIW whose constant ends in 0xC to 0xF for two words, and so skips too far over one.
void refuse_misemulated_code(const Bytes& image) {
  for (std::size_t at = 0; at + 3 < image.size(); at += 2) {
    const int first = image[at] | image[at + 1] << 8;
    const int second = image[at + 2] | image[at + 3] << 8;
    const bool is_skip = (first & 0xFC00) == 0x1000 || (first & 0xFC08) == 0xFC00 || (first & 0xFD00) == 0x9900;
    if (is_skip && (second & 0xFE0C) == 0x960C) {
      throw std::runtime_error{fmt::format("libsimavr would run the skip at {:#x} wrongly. Reword that code.", at)};
    }
  }
}

void log_nothing(avr_t* /*avr*/, int /*level*/, const char* /*format*/, va_list /*arguments*/) {}

}  // namespace

Result<Bytes> read_image(const std::string& path) {
  std::ifstream file{path};
  if (!file) return not_found("Cannot read the firmware image {}.", quote(path));
  Bytes image;
  for (std::string line; std::getline(file, line) && line.starts_with(':');) {
    const Bytes record = parse_hex(trim(line).substr(1)).value_or(Bytes{});  // size, address, type, data, checksum
    if (record.size() < 5 || record.size() != record[0] + 5U) break;
    if (std::accumulate(record.begin(), record.end(), 0) % 256 != 0) break;
    if (record[3] == 1 && !image.empty()) return image;
    const std::size_t address = record[1] << 8 | record[2];
    if (record[3] != 0 || address + record[0] > flash_bytes) break;
    image.resize(std::max(image.size(), address + record[0]), 0xFF);
    std::copy(record.begin() + 4, record.end() - 1, image.data() + address);
  }
  return invalid("{} is not a whole Intel HEX image for an ATmega328P.", quote(path));
}

struct Machine::Chip {
  struct ResetHook {
    avr_io_t io;  // first, since libsimavr hands back its address
    Chip* chip;
  };

  avr_t* avr = avr_make_mcu_by_name("atmega328p");
  ResetHook reset_hook{{}, this};
  std::multimap<avr_cycle_count_t, std::function<void()>> events;
  std::map<char, Wires> ports;
  std::function<void(char)> receive;
  Span serial_free_at{};
  avr_cycle_count_t idle_cycles = 0;
  avr_cycle_count_t powered_down_cycles = 0;
  MachineProfile profile;
  bool paused = false;
  std::string failure;

  static Chip& of(avr_t* avr) { return *static_cast<Chip*>(avr->custom.data); }

  void fail(std::string why) {
    if (failure.empty()) failure = std::move(why);
    paused = true;
  }

  bool is_powered_down() const { return avr->state == cpu_Sleeping && (avr->data[smcr] >> 1 & 7) == 2; }

  // A reset deletes libsimavr's timers, so the events wait in our own queue, behind a single timer.
  void arm_timer() const {
    if (events.empty()) return;
    const avr_cycle_count_t due = std::max(events.begin()->first, avr->cycle + 1);
    avr_cycle_timer_register(avr, due - avr->cycle, on_timer, nullptr);
  }

  static avr_cycle_count_t on_timer(avr_t* avr, avr_cycle_count_t /*when*/, void* /*unused*/) {
    Chip& chip = of(avr);
    while (!chip.events.empty() && chip.events.begin()->first <= avr->cycle) {
      chip.events.extract(chip.events.begin()).mapped()();
    }
    chip.arm_timer();
    return 0;
  }

  static void on_reset(avr_io_t* io) {
    Chip& chip = *reinterpret_cast<ResetHook*>(io)->chip;
    ++chip.profile.resets;
    for (auto& [name, wires] : chip.ports) wires.chip_pulls_low(0);
    chip.arm_timer();
  }

  // libsimavr would sleep in real time, and would let timers run in power-down.
  static void on_sleep(avr_t* avr, avr_cycle_count_t cycles) {
    Chip& chip = of(avr);
    if (chip.paused) {
      avr->cycle -= cycles + 1;  // takes back the jump that libsimavr is about to make
    } else if (!chip.is_powered_down()) {
      chip.idle_cycles += cycles;
    } else {
      chip.powered_down_cycles += cycles;
      const std::uint8_t* data = avr->data;
      if (((data[tccr0b] | data[tccr1b] | data[tccr2b]) & 7) != 0) chip.fail("A timer runs in power-down.");
      if ((data[adcsra] & 0x80) != 0) chip.fail("The ADC draws current in power-down.");
    }
  }

  static void on_serial_byte(avr_irq_t* /*irq*/, std::uint32_t byte, void* context) {
    Chip& chip = *static_cast<Chip*>(context);
    if (chip.avr->data[ubrr0l] != 51) chip.fail("The serial port does not run at 9600 baud.");
    if (chip.receive) chip.receive(static_cast<char>(byte));
  }

  // A port's registers are PIN, DDR and PORT, in that order.
  static std::uint8_t on_read_pins(avr_t* avr, avr_io_addr_t pin, void* wires) {
    const int pulled_by_chip = avr->data[pin + 1] & ~avr->data[pin + 2];
    return ~(pulled_by_chip | static_cast<Wires*>(wires)->device_pulls_low());
  }

  static void on_write_direction(avr_t* avr, avr_io_addr_t ddr, std::uint8_t outputs, void* wires) {
    avr->data[ddr] = outputs;
    if ((outputs & avr->data[ddr + 1]) != 0) of(avr).fail("An open-drain wire is driven high.");
    static_cast<Wires*>(wires)->chip_pulls_low(outputs);
  }

  void wipe_ram() const { std::fill(avr->data + ram_start, avr->data + avr->ramend + 1, unused_ram); }
};

Machine::Machine(const Bytes& image) {
  refuse_misemulated_code(image);
  avr_global_logger_set(log_nothing);
  chip_ = std::make_unique<Chip>();
  avr_t* avr = chip_->avr;
  avr_init(avr);
  avr->custom.data = chip_.get();
  avr->sleep = Chip::on_sleep;
  std::ranges::copy(image, avr->flash);
  chip_->reset_hook.io.kind = "bench";
  chip_->reset_hook.io.reset = Chip::on_reset;
  avr_register_io(avr, &chip_->reset_hook.io);

  std::uint32_t no_echo_and_no_real_sleep = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &no_echo_and_no_real_sleep);
  avr_irq_register_notify(avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_OUTPUT), Chip::on_serial_byte,
                          chip_.get());
  set_watchdog_error(0);
  set_supply(3.3);
  reset(ResetCause::power_on);
  chip_->profile.resets = 0;
}

Machine::~Machine() {
  avr_terminate(chip_->avr);
  std::free(chip_->avr);
}

void Machine::run_until(Span end) {
  chip_->paused = false;
  at(end, [this] { chip_->paused = true; });
  while (!chip_->paused) {
    const int state = avr_run(chip_->avr);
    if (state == cpu_Done || state == cpu_Crashed) fail("The processor has stopped.");
  }
  if (!chip_->failure.empty()) {
    throw std::runtime_error{fmt::format("The firmware failed after {:.3f} s. {}", now().count(), chip_->failure)};
  }
}

Span Machine::now() const { return to_span(chip_->avr->cycle); }

void Machine::at(Span moment, std::function<void()> event) {
  chip_->events.emplace(to_cycles(moment), std::move(event));
  chip_->arm_timer();
}

void Machine::fail(std::string why) { chip_->fail(std::move(why)); }

void Machine::reset(ResetCause cause) {
  avr_reset(chip_->avr);
  chip_->avr->data[mcusr] = 1 << static_cast<int>(cause);
  if (cause == ResetCause::power_on) chip_->wipe_ram();
}

void Machine::hang() {
  constexpr std::size_t last_word = flash_bytes - 2;
  avr_t* avr = chip_->avr;
  std::ranges::copy(Bytes{0xFF, 0xCF}, avr->flash + last_word);  // rjmp to itself
  avr->pc = last_word;
  avr->state = cpu_Running;
}

// The bench counts time in cycles, so this frequency matters to the watchdog alone.
void Machine::set_watchdog_error(double fraction) {
  chip_->avr->frequency = std::lround(cycles_per_second * (1 + fraction));
}

void Machine::set_supply(double volts) { chip_->avr->vcc = chip_->avr->avcc = std::lround(volts * 1000); }

void Machine::write_eeprom(std::string_view image) {
  Bytes bytes(image.begin(), image.end());
  avr_eeprom_desc_t request{bytes.data(), 0, static_cast<std::uint32_t>(bytes.size())};
  avr_ioctl(chip_->avr, AVR_IOCTL_EEPROM_SET, &request);
}

// This replaces libsimavr's ports, which forget a device's level at each change of direction.
void Machine::connect_wires(char port, Wires wires) {
  Wires* kept = &(chip_->ports[port] = std::move(wires));
  const int pin = pinb + 3 * (port - 'B');
  chip_->avr->io[AVR_DATA_TO_IO(pin)].r = {kept, Chip::on_read_pins};
  chip_->avr->io[AVR_DATA_TO_IO(pin + 1)].w = {kept, Chip::on_write_direction};
}

void Machine::connect_serial(std::function<void(char)> receive) { chip_->receive = std::move(receive); }

void Machine::send_serial(std::string_view text) {
  avr_irq_t* input = avr_io_getirq(chip_->avr, AVR_IOCTL_UART_GETIRQ('0'), UART_IRQ_INPUT);
  for (const std::uint8_t byte : bytes_of(text)) {
    chip_->serial_free_at = std::max(chip_->serial_free_at, now()) + serial_byte_time;
    at(chip_->serial_free_at, [this, input, byte] {
      if (chip_->is_powered_down()) {
        ++chip_->profile.missed_serial_bytes;
      } else {
        avr_raise_irq(input, byte);
      }
    });
  }
}

MachineProfile Machine::profile() const {
  MachineProfile profile = chip_->profile;
  profile.idle = to_span(chip_->idle_cycles);
  profile.powered_down = to_span(chip_->powered_down_cycles);
  profile.active = now() - profile.idle - profile.powered_down;
  return profile;
}

// The stack ends where a long run of untouched memory begins.
int Machine::deepest_stack_bytes() const {
  const auto top = std::reverse_iterator{chip_->avr->data + chip_->avr->ramend + 1};
  const auto bottom = std::reverse_iterator{chip_->avr->data + ram_start};
  return static_cast<int>(std::search_n(top, bottom, 64, unused_ram) - top);
}

}  // namespace dewline::bench
