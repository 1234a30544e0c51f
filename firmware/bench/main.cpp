// dewline-node-sim: runs the node's firmware in an emulator, and posts its uplinks to a server.
#include <unistd.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <filesystem>
#include <fstream>

#include "core/base/text.hpp"
#include "core/json/json.hpp"
#include "firmware/bench/bench.hpp"
#include "firmware/bench/webhook.hpp"

namespace dewline::bench {
namespace {

using namespace std::chrono_literals;

struct Options {
  double days = 1;
  double watchdog_error = 0.1;
  Network network;
  std::string url;
  std::string token;
  std::string samples_path;
  std::string image_path = std::filesystem::read_symlink("/proc/self/exe").replace_filename("dewline-node.hex");
};

// CLI11's own range lets NaN through.
CLI::Validator between(double least, double most) {
  const std::string range = fmt::format("{} to {}", least, most);
  const auto check = [=](const std::string& text) {
    const auto number = parse_number(text);
    return number && *number >= least && *number <= most ? "" : "give a number from " + range;
  };
  return {check, range};
}

void declare(CLI::App& app, Options& options) {
  std::vector<std::string> names(regions.size());
  std::ranges::transform(regions, names.begin(), [](const Region& region) { return std::string{region.name}; });
  Network& network = options.network;
  app.option_defaults()->always_capture_default();
  app.add_option("--days", options.days, "Simulated days, which end at the present")->check(between(0.01, 3650));
  app.add_option("--lose", network.loss, "Share of uplinks and joins that are lost")->check(between(0, 1));
  app.add_option("--seed", network.seed, "Chooses the lost ones, and ends the DevEUI");
  app.add_option("--url", options.url, "The server; without one, nothing is posted");
  app.add_option("--token", options.token, "An ingest token");
  app.add_option("--region", network.region, "LoRaWAN region")->transform(CLI::IsMember(names, CLI::ignore_case));
  app.add_option("--spreading-factor", network.spreading_factor, "What the network settles on; US915 stops at 10")
      ->check(between(7, 12));
  app.add_option("--watchdog-error", options.watchdog_error, "How far the sleep timer is off; positive is slow")
      ->check(between(-0.3, 0.3));
  app.add_option("--samples", options.samples_path, "Writes each sample's true time and climate to this CSV file");
  app.add_option("--image", options.image_path, "The firmware");
}

Time time_of(Span moment, Time start) { return start + std::chrono::round<Seconds>(moment); }

Result<> run_and_post(Bench& bench, const Options& options, Time start) {
  Webhook webhook{options.url, options.token};
  const Span length = options.days * 24h;
  const auto& transmissions = bench.network.transmissions;
  const bool shows_progress = isatty(STDERR_FILENO) != 0;
  for (std::size_t posted = 0; length - bench.machine.now() > 1ms;) {
    bench.run_for(std::min<Span>(1h, length - bench.machine.now()));
    for (; posted < transmissions.size(); ++posted) {
      const Transmission& sent = transmissions[posted];
      if (options.url.empty() || sent.is_join || !sent.arrived) continue;
      if (auto done = webhook.post(bench.network, sent, time_of(sent.end, start)); !done) return done;
    }
    if (shows_progress) fmt::print(stderr, "day {:.0f} of {}\r", std::floor(bench.machine.now() / 24h), options.days);
  }
  return {};
}

Result<> write_samples(const Bench& bench, const std::string& path, Time start) {
  std::ofstream file{path};
  file << "time,temperature_c,rh_pct,surface_temperature_c\n";
  for (const Span moment : bench.measured()) {
    const Conditions truth = bench.climate(moment);
    file << fmt::format("{},{:.3f},{:.3f},{:.3f}\n", format_rfc3339(time_of(moment, start)), truth.temperature_c,
                        truth.rh_pct, truth.surface_temperature_c);
  }
  if (!file.flush()) return invalid("Cannot write {}.", quote(path));
  return {};
}

Result<std::string> simulate(Options options) {
  const auto image = read_image(options.image_path);
  if (!image) return pass_on(image);
  options.network.dev_eui = fmt::format("02DE0000{:08X}", options.network.seed);
  Bench bench{*image, options.network};
  bench.watchdog_error = options.watchdog_error;
  const Time end = std::chrono::floor<Seconds>(std::chrono::system_clock::now());
  const Time start = end - std::chrono::round<Seconds>(options.days * 24h);
  auto done = run_and_post(bench, options, start);
  if (done && !options.samples_path.empty()) done = write_samples(bench, options.samples_path, start);
  if (!done) return pass_on(done);
  Json report = {
      {"sensor", bench.network.dev_eui}, {"from", start}, {"to", end}, {"measured", bench.measured().size()}};
  report.update(bench.report());
  return json::dump(std::move(report));
}

int run(int argc, char** argv) {
  CLI::App app{"Runs the Dewline node's firmware in an emulator, and posts its uplinks as The Things Stack would."};
  Options options;
  declare(app, options);
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : 2;
  }
  const auto report = simulate(options);
  fmt::print(report ? stdout : stderr, "{}\n", report ? *report : report.error().message);
  return report ? 0 : 1;
}

}  // namespace
}  // namespace dewline::bench

int main(int argc, char** argv) {
  try {
    return dewline::bench::run(argc, argv);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
