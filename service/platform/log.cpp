#include "service/platform/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <array>

#include "core/base/text.hpp"
#include "core/json/json.hpp"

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

// The message as a JSON string, for which spdlog has no flag of its own.
class JsonMessageFlag final : public spdlog::custom_flag_formatter {
 public:
  void format(const spdlog::details::log_msg& entry, const std::tm& /*time*/, spdlog::memory_buf_t& line) override {
    line.append(json::dump(std::string{entry.payload.data(), entry.payload.size()}));
  }
  std::unique_ptr<custom_flag_formatter> clone() const override { return std::make_unique<JsonMessageFlag>(); }
};

std::unique_ptr<spdlog::formatter> formatter_for(Format format) {
  auto formatter = std::make_unique<spdlog::pattern_formatter>(spdlog::pattern_time_type::utc);
  formatter->add_flag<JsonMessageFlag>('J').set_pattern(
      format == Format::text ? "%Y-%m-%dT%H:%M:%SZ %l %v"
                             : R"({"time":"%Y-%m-%dT%H:%M:%SZ","level":"%l","message":%J})");
  return formatter;
}

spdlog::logger& logger() {
  static spdlog::logger instance = [] {
    spdlog::logger made{"dewline", std::make_shared<spdlog::sinks::stderr_sink_mt>()};
    made.set_formatter(formatter_for(Format::text));
    return made;
  }();
  return instance;
}

}  // namespace

Result<Format> parse_format(std::string_view name) {
  if (name == "text") return Format::text;
  if (name == "json") return Format::json;
  return invalid("{} is not a log format. Use text or json.", quote(name));
}

void set_format(Format format) { logger().set_formatter(formatter_for(format)); }

Result<Level> parse_level(std::string_view name) {
  for (const LevelInfo& row : levels) {
    if (row.name == name) return row.level;
  }
  return invalid("{} is not a log level. Use {}.", quote(name), list_names(levels));
}

void set_level(Level level) { logger().set_level(to_spdlog(level)); }

void write(Level level, fmt::string_view format, fmt::format_args arguments) {
  if (!logger().should_log(to_spdlog(level))) return;
  const std::string message = printable(fmt::vformat(format, arguments));
  logger().log(to_spdlog(level), spdlog::string_view_t{message});
}

}  // namespace dewline::log
