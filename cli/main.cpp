#include <CLI/CLI.hpp>
#include <iostream>

#include "cli/commands/table.hpp"
#include "core/base/text.hpp"
#include "service/application.hpp"

namespace dewline::cli {
namespace {

constexpr int exit_failure = 1;
constexpr int exit_wrong_usage = 2;

int complain(std::string_view message, int exit_code) {
  std::cerr << "dewline: " << printable(message) << '\n';
  return exit_code;
}

// CLI11 only gathers the texts. The command reads them as types, just as a route reads its query.
void add_option(CLI::App& parser, const Option& option, Parameters& given) {
  const std::string name{option.name};
  const std::string help{option.help};
  if (option.kind == Option::Kind::flag) {
    parser.add_flag_callback(
        given.spell(name), [&given, name] { given.add(name, ""); }, help);
    return;
  }
  const bool is_positional = option.kind != Option::Kind::value;
  const std::string spelling = is_positional ? to_upper(name) : given.spell(name);
  const auto gather = [&given, name, spelling](const CLI::results_t& values) {
    for (const std::string& value : values) given.add(name, value, spelling);
    return true;
  };
  CLI::Option* added = parser.add_option(spelling, gather, help)->type_name(std::string{option.placeholder});
  added->required(is_positional)->take_all();
  if (option.kind == Option::Kind::arguments) added->expected(1, -1)->allow_extra_args();
}

int run(int argc, char** argv) {
  CLI::App program{"Early warning of damp for museums, archives and libraries.", "dewline"};
  program.set_version_flag("--version", fmt::format("dewline {}", service::version()))->group("Options");
  program.require_subcommand(0, 1);
  const Commands commands = all_commands();
  const Command* chosen = nullptr;
  Parameters given{Parameters::Spelling::option};
  for (const Command& command : commands) {
    const auto words = split(command.name, ' ');
    CLI::App* parent = words.size() > 1 ? program.get_subcommand(std::string{words.front()}) : &program;
    CLI::App* parser = parent->add_subcommand(std::string{words.back()}, std::string{command.summary});
    parser->preparse_callback([&chosen, &command](std::size_t /*words_left*/) { chosen = &command; });
    for (const Option& option : command.options) add_option(*parser, option, given);
  }
  try {
    program.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return program.exit(error) == 0 ? 0 : exit_wrong_usage;
  }
  if (chosen == nullptr || chosen->prepare == nullptr) {
    std::cerr << program.help();
    return exit_wrong_usage;
  }
  const auto action = chosen->prepare(given);
  if (!action) return complain(action.error().message, exit_wrong_usage);
  const auto outcome = (*action)();
  return outcome ? 0 : complain(outcome.error().message, exit_failure);
}

}  // namespace
}  // namespace dewline::cli

int main(int argc, char** argv) {
  try {
    return dewline::cli::run(argc, argv);
  } catch (const std::exception& error) {
    return dewline::cli::complain(error.what(), dewline::cli::exit_failure);
  }
}
