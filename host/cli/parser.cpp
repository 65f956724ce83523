#include "host/cli/parser.hpp"

#include <unistd.h>

#include <CLI/CLI.hpp>

#include "host/cli/screen.hpp"
#include "host/engine/cluster/cluster.hpp"

namespace shoal {
namespace {

constexpr std::size_t description_column = 28;

/// An empty path or shard is most often a shell variable that was never set.
CLI::Validator not_empty() {
  return {[](const std::string& text) {
            return text.empty() ? "it is empty. Give a value, or leave it out" : "";
          },
          ""};
}

/// Checks a number of seconds. CLI::Range is not used because it lets NaN through.
CLI::Validator seconds_up_to(double most) {
  return {[most](const std::string& text) {
            char* end = nullptr;
            const double seconds = std::strtod(text.c_str(), &end);
            if (!text.empty() && *end == '\0' && seconds >= 0 && seconds <= most) return std::string();
            return fmt::format("{} is not allowed. Give 0 to {:.0f} seconds", in_quotes(text), most);
          },
          ""};
}

/// Reads a width that is given as the name of a journal's column or in millimetres.
double figure_width_of(const std::string& text) {
  if (const auto column = column_width_mm(text)) return *column;
  char* end = nullptr;
  const double width = std::strtod(text.c_str(), &end);
  const std::string_view unit = trim(end);
  if ((unit.empty() || unit == "mm") && is_figure_width(width)) return width;
  throw CLI::ValidationError("--figure-width",
                             fmt::format("{} is not allowed. Give single, double, or {} to {} millimetres",
                                         in_quotes(text), narrowest_figure_mm, widest_figure_mm));
}

/// A repeated option takes one value each time, so that it does not swallow DATA.
CLI::Option* add_words(CLI::App& app, const Option& option, const std::string& help, Names& words) {
  return app.add_option(option.name, words, help)->allow_extra_args(option.is_positional());
}

CLI::Option* add_setting(CLI::App& app, const Option& option, std::string help, Names& words) {
  if (option.heading.empty()) help += fmt::format(" (setting {})", option.key);
  if (option.form == Form::flag)
    return app.add_flag_callback(
        option.name, [&words] { words = {"true"}; }, help);
  const bool is_text = option.form == Form::text || option.form == Form::texts;
  return add_words(app, option, help, words)->type_name(is_text ? "NAME" : "N");
}

CLI::Option* add_stored(CLI::App& app, const Option& option, const std::string& help, Target target) {
  if (auto* flag = std::get_if<bool*>(&target)) return app.add_flag(option.name, **flag, help);
  if (auto* text = std::get_if<std::string*>(&target)) return app.add_option(option.name, **text, help);
  if (auto* texts = std::get_if<Names*>(&target)) return add_words(app, option, help, **texts);
  if (auto* whole = std::get_if<int*>(&target)) return app.add_option(option.name, **whole, help);
  if (auto* seconds = std::get_if<double*>(&target))
    return app.add_option(option.name, **seconds, help)->check(seconds_up_to(option.most));
  return app.add_option_function<int>(
      option.name, [target](int year) { *std::get<std::optional<int>*>(target) = year; }, help);
}

CLI::Option* add_option(CLI::App& app, const Option& option, Parsed& parsed) {
  const std::string help = plain_text(option.help);
  Names& words = parsed.words[option.name];
  // Unlike the other options that stand for settings, --preset may be given only once.
  if (!option.key.empty() && option.key != "preset") return add_setting(app, option, help, words);
  if (option.target != nullptr) return add_stored(app, option, help, option.target(parsed.arguments));
  if (option.form == Form::settings || option.form == Form::tables)
    return add_words(app, option, help, words);
  const auto take = [&words, &parsed, is_width = option.form == Form::figure_width](const std::string& text) {
    if (is_width) {
      parsed.arguments.figure_width_mm = figure_width_of(text);
    } else {
      words = {text};
    }
  };
  return app.add_option_function<std::string>(option.name, take, help);
}

void add_options(CLI::App& app, const Command& command, Parsed& parsed) {
  app.footer("Example:\n  " + command.example);
  for (const Option& option : options_of(command)) {
    CLI::Option* added = add_option(app, option, parsed)->required(option.is_required());
    if (!option.value_name.empty()) added->type_name(option.value_name);
    if (!option.heading.empty() || option.help.empty()) added->group(option.heading);
    const bool is_one_text = option.form == Form::text || option.form == Form::table ||
                             option.form == Form::toml || option.form == Form::devices;
    const bool is_path_list = option.form == Form::texts && option.is_positional();
    if ((is_one_text || is_path_list) && option.key.empty() && !option.may_be_empty)
      added->check(not_empty());
  }
  if (command.has(Takes::job)) app.get_option("--mpi")->excludes("--no-mpi");

  // A script may pass some options to every command. Those that have no effect are accepted but not listed.
  app.option_defaults()->group("");
  for (const Option& option : universal_options()) {
    if (app.get_option_no_throw(option.name) == nullptr)
      add_words(app, option, "", parsed.words[option.name]);
  }
  for (const char* name : {"--quiet", "--no-mpi"}) {
    if (app.get_option_no_throw(name) == nullptr) add_option(app, shared_option(name, ""), parsed);
  }
}

/// Returns the parser of a group of commands. The first call makes it, and adds its name to `names`.
CLI::App& group_parser(CLI::App& program, const std::string& name, Names& names) {
  if (is_among(names, name)) return *program.get_subcommand(name);
  names.push_back(name);
  const CommandGroup group = row_named(command_groups(), &CommandGroup::name, name);
  return *program.add_subcommand(name, group.summary)
              ->require_subcommand(1)
              ->footer("Example:\n  " + group.example);
}

std::string shell_line(int argc, const char* const* argv) {
  std::string line = "shoal";
  for (int i = 1; i < argc; ++i) {
    const std::string_view word = argv[i];
    std::string quoted;
    for (const char c : word) quoted += c == '\'' ? std::string("'\\''") : std::string(1, c);
    const bool is_plain =
        !word.empty() && word.find_first_of(" \t\n\"'\\$`*?[]{}()<>|&;#~!") == std::string_view::npos;
    line += is_plain ? " " + quoted : " '" + quoted + "'";
  }
  return line;
}

void print_help(const CLI::App& app, std::ostream& out, int stream) {
  out << fitted_help(app.help(), description_column, screen_width(stream));
}

Names option_names(const CLI::App& app) {
  Names names;
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    for (const std::string& name : option->get_snames()) names.push_back("-" + name);
  }
  return names;
}

std::string without_dashes(const std::string& word) {
  return word.substr(std::min(word.find_first_not_of('-'), word.size()));
}

/// Returns a sentence such as " Did you mean "run"?", or nothing if no choice is close to the word.
std::string suggestion(const std::string& word, const Names& choices) {
  constexpr std::size_t shortest_part = 3;
  const std::string typed = folded(without_dashes(word));
  // A swap of two letters is two edits.
  std::size_t fewest_edits = std::max<std::size_t>(2, typed.size() / 3) + 1;
  std::string best;
  for (const std::string& choice : choices) {
    const std::string name = without_dashes(choice);
    const bool is_part = typed.size() >= shortest_part && contains(name, typed);
    const std::size_t edits = std::min<std::size_t>(edit_distance(typed, name), is_part ? 2 : SIZE_MAX);
    if (edits >= fewest_edits || edits >= typed.size()) continue;
    fewest_edits = edits;
    best = choice;
  }
  return best.empty() ? "" : fmt::format(" Did you mean \"{}\"?", best);
}

/// Returns the first word that looks like an option and is not among `known`, or an empty string.
std::string unknown_option(const Names& words, const Names& known) {
  for (const std::string& word : words) {
    if (word == "--") break;
    std::string name = word.substr(0, word.find('='));
    const std::string bare = without_dashes(name);
    const bool is_option =
        name.starts_with('-') && !bare.empty() && std::isalpha(static_cast<unsigned char>(bare[0])) != 0;
    if (is_option && !is_among(known, name)) return name;
  }
  return "";
}

/// Explains a command line that could not be parsed. `commands` lists every command by its full name.
std::string usage_error(const CLI::App& program, const CLI::ParseError& error, const Names& words,
                        const Names& commands) {
  const CLI::App* app = &program;
  std::string where = "shoal";
  std::size_t depth = 0;
  for (; !app->get_subcommands().empty(); ++depth) {
    app = app->get_subcommands().front();
    where += " " + app->get_name();
  }
  const std::string help = fmt::format(" See `{} --help`.", where);
  const bool lacks_command = app->get_require_subcommand_min() > 0;
  if (lacks_command && depth < words.size() && !words[depth].starts_with('-')) {
    const std::string typed =
        clean_text(joined({words.begin(), words.begin() + std::ptrdiff_t(depth) + 1}, " "));
    return fmt::format("there is no command \"{}\".{}{}", typed, suggestion(typed, commands), help);
  }
  const Names options = option_names(*app);
  const std::string unknown = lacks_command && words.size() > 1 ? "" : unknown_option(words, options);
  if (!unknown.empty())
    return fmt::format("`{}` has no option {}.{}{}", where, clean_text(unknown), suggestion(unknown, options),
                       help);
  for (const CLI::Option* argument : app->get_options()) {
    const std::optional<Option> missing = find_option(argument->get_name());
    if (missing && !missing->advice.empty() && contains(error.what(), missing->name))
      return fmt::format("{}. {}.", error.what(), missing->advice);
  }
  return fmt::format("{}.{}", error.what(), help);
}

}  // namespace

Parsed parse_command_line(int argc, const char* const* argv) {
  Parsed parsed;
  CLI::App app("shoal: did fish stocks fall lower than natural variability explains?", "shoal");
  app.set_version_flag("--version", fmt::format("shoal {}", version()));
  app.add_flag_callback(
      "--slurm-mpi", [] { throw CLI::CallForVersion(slurm_mpi_type(), 0); },
      "Print the value of srun's --mpi that this build needs");
  app.footer("Example:\n  shoal run\n\n`shoal COMMAND --help` gives a command's options.");
  app.require_subcommand(1);
  app.get_formatter()->column_width(description_column);
  Names names;
  for (const Command& command : commands()) {
    const std::size_t space = command.name.find(' ');
    CLI::App& parent =
        space == std::string::npos ? app : group_parser(app, command.name.substr(0, space), names);
    CLI::App* own = parent.add_subcommand(command.name.substr(space + 1), command.summary);
    names.push_back(command.name);
    own->callback([&parsed, &command] { parsed.command = &command; });
    // Only a command that is named needs its options built, which keeps start-up short.
    if (std::find(argv + 1, argv + argc, own->get_name()) == argv + argc) continue;
    add_options(*own, command, parsed);
  }
  Names words(argv + 1, argv + argc);
  if (!words.empty() && words.front() == "help") {  // `help COMMAND` means `COMMAND --help`.
    words.erase(words.begin());
    words.emplace_back("--help");
  }
  try {
    app.parse(Names(words.rbegin(), words.rend()));
  } catch (const CLI::CallForHelp&) {
    print_help(app, std::cout, STDOUT_FILENO);
    return {};
  } catch (const CLI::Success& request) {
    app.exit(request);
    return {};
  } catch (const CLI::ParseError& error) {
    if (words.empty()) {
      print_help(app, std::cerr, STDERR_FILENO);
    } else {
      print_message("error: " + usage_error(app, error, words, names));
    }
    return {.status = 2};
  }
  parsed.arguments.as_typed = shell_line(argc, argv);
  return parsed;
}

}  // namespace shoal
