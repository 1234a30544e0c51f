#include "service/platform/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <array>
#include <atomic>

#include "core/base/text.hpp"
#include "core/json/writer.hpp"
#include "service/platform/log_format.hpp"

namespace dewline::log {
namespace {

struct LevelInfo {
  std::string_view name;
  Level level;
  spdlog::level::level_enum spdlog_level;
};

constexpr std::array levels{
    LevelInfo{"debug", Level::debug, spdlog::level::debug},
    LevelInfo{"info", Level::info, spdlog::level::info},
    LevelInfo{"warning", Level::warning, spdlog::level::warn},
    LevelInfo{"error", Level::error, spdlog::level::err},
};

spdlog::level::level_enum to_spdlog(Level level) { return levels.at(static_cast<std::size_t>(level)).spdlog_level; }

std::atomic<Format> line_format = Format::text;

spdlog::logger& logger() {
  static spdlog::logger instance = [] {
    spdlog::logger made{"dewline", std::make_shared<spdlog::sinks::stderr_sink_mt>()};
    made.set_pattern("%v");
    return made;
  }();
  return instance;
}

std::string make_line(Level level, std::string_view message) {
  const Time now = std::chrono::floor<Seconds>(std::chrono::system_clock::now());
  const std::string_view level_name = levels.at(static_cast<std::size_t>(level)).name;
  if (line_format == Format::text) return fmt::format("{} {} {}", format_rfc3339(now), level_name, message);
  return json::object_text(
      [&](json::Writer& out) { out.field("time", now).field("level", level_name).field("message", message); });
}

}  // namespace

Result<Format> parse_format(std::string_view name) {
  if (name == "text") return Format::text;
  if (name == "json") return Format::json;
  return invalid("{} is not a log format. Use text or json.", quote(name));
}

void set_format(Format format) { line_format = format; }

Result<Level> parse_level(std::string_view name) {
  for (const LevelInfo& row : levels) {
    if (row.name == name) return row.level;
  }
  return invalid("{} is not a log level. Use {}.", quote(name), list_names(levels));
}

void set_level(Level level) { logger().set_level(to_spdlog(level)); }

void write(Level level, fmt::string_view format, fmt::format_args arguments) {
  if (!logger().should_log(to_spdlog(level))) return;
  const std::string line = make_line(level, printable(fmt::vformat(format, arguments)));
  logger().log(to_spdlog(level), spdlog::string_view_t{line});
}

}  // namespace dewline::log
