#include <unistd.h>

#include <CLI/CLI.hpp>

#include "host/cli/options.hpp"
#include "host/cli/screen.hpp"
#include "host/cli/usage.hpp"
#include "host/core/text.hpp"
#include "host/settings/setting_checks.hpp"
#include "host/analyses/sweep/read_plan.hpp"
#include "host/report/presentation.hpp"
#include "shoal/version.hpp"

namespace shoal {
namespace {

constexpr std::size_t description_column = 28;

/// An option that may be repeated, with one value each time, so that it does not swallow DATA.
void add_repeated(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                  const std::string& help, const std::string& form) {
  app.add_option(name, values, help)->allow_extra_args(false)->type_name(form);
}

/// An empty path or shard is most often a shell variable that was never set.
CLI::Validator not_empty() {
  return {[](const std::string& text) {
            return text.empty() ? "it is empty. Give a value, or leave it out" : "";
          },
          ""};
}

/// CLI::Range lets NaN through.
CLI::Validator seconds_up_to(double most) {
  return {[most](const std::string& text) {
            char* end = nullptr;
            const double seconds = std::strtod(text.c_str(), &end);
            if (!text.empty() && *end == '\0' && seconds >= 0 && seconds <= most) return std::string();
            return fmt::format("{} is not allowed. Give 0 to {:.0f} seconds", in_quotes(text), most);
          },
          ""};
}

/// A journal's column by name, or millimetres.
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

void add_figure_width(CLI::App& app, Options& options) {
  app.add_option_function<std::string>(
         "--figure-width",
         [&options](const std::string& text) { options.figure_width_mm = figure_width_of(text); },
         "For print, with 8-point text: single (85 mm), double (170 mm), or millimetres")
      ->type_name("WIDTH");
}

void add_settings_options(CLI::App& app, const Command& command, Options& options) {
  app.option_defaults()->group("Settings (later wins: preset, file, --set, named flag)");
  if (is_among(command.keys(), "preset"))
    app.add_option("--preset", options.preset, "paper, script, production or matched")->type_name("NAME");
  add_repeated(app, "--config", options.configs, "A TOML file of settings", "FILE");
  add_repeated(app, "--set", options.assignments, "One setting; `shoal settings` lists them", "KEY=VALUE");
  if (is_among(command.keys(), "seed"))
    add_repeated(app, "--seed", options.named["--seed"], "Of the random numbers; default: 1", "N");
}

void add_no_mpi(CLI::App& app, Options& options) {
  app.add_flag_callback(
      "--no-mpi", [&options] { options.mpi = MpiChoice::off; }, "Run alone, whatever launcher started shoal");
}

void add_input_options(CLI::App& app, ReadOptions& read, unsigned takes) {
  app.option_defaults()->group("Input");
  app.add_option("--sheet", read.sheet, "Worksheet of an .xlsx file, by name or number")->type_name("NAME");
  app.add_option("--encoding", read.encoding, "Code page of a text file, such as CP1251")->type_name("NAME");
  app.add_option("--delimiter", read.delimiter, "Field separator: a character, tab or space")
      ->type_name("CHAR");
  app.add_option("--decimal", read.decimal, "Decimal mark: point or comma")->type_name("MARK");
  add_repeated(app, "--missing", read.missing, "Another spelling of a missing value, such as -999", "TEXT");
  if ((takes & Takes::lengths) != 0)
    add_repeated(app, "--column", read.columns, "Roles: length, lower, upper, count", "ROLE=NAME");
  if ((takes & Takes::fish) != 0)
    add_repeated(app, "--column", read.columns, "Roles: species, age, length, weight, ovary", "ROLE=NAME");
  if ((takes & Takes::table) != 0) return;
  add_repeated(app, "--column", read.columns,
               "Roles: stock, year, biomass, ssb, index, catch, landings, f, exploitation, assessment",
               "ROLE=NAME");
  add_repeated(app, "--sum-over", read.sum_over, "Add up a year's catch over this column: month, fleet, area",
               "COLUMN");
  add_repeated(app, "--stock-columns", read.stock_columns,
               "Each column is a stock, and holds this: catch, biomass, ..", "ROLE");
  app.add_option("--name", read.name, "Make all the files, and any stock columns, one stock")
      ->type_name("STOCK")
      ->check(not_empty());
  add_repeated(app, "--stock", read.stocks, "Keep this stock; * and ? are wildcards", "NAME");
  add_repeated(app, "--exclude", read.excluded, "Leave this stock out", "NAME");
  add_repeated(app, "--where", read.where, "Keep the rows with this value", "COLUMN=VALUE");
  app.add_option_function<int>(
         "--from", [&read](int year) { read.from_year = year; }, "First year to keep")
      ->type_name("YEAR");
  app.add_option_function<int>(
         "--to", [&read](int year) { read.to_year = year; }, "Last year to keep")
      ->type_name("YEAR");
  add_repeated(app, "--assessment", read.assessments, "Of a stock's several: a label, STOCK=LABEL, or all",
               "LABEL");
  app.add_flag("--drop-forecast", read.drop_forecast, "Leave out what the file shows to be projected");
  app.add_option("--stock-table", read.stock_table, "A table with a row of further columns for each stock")
      ->type_name("FILE")
      ->check(not_empty());
}

void add_own_options(CLI::App& app, const Command& command, Options& options) {
  for (const OwnOption& own : command.own) {
    if (own.key.empty()) {
      CLI::Option* option = app.add_option(own.name, options.texts[own.name], own.help);
      if (!own.name.starts_with('-')) option->required();
      if (own.name != "--credit") option->check(not_empty());
      continue;
    }
    const std::string help = fmt::format("{} (setting {})", own.help, own.key);
    const SettingType type = find_setting(own.key, own.name).form.type;
    std::vector<std::string>& values = options.named[own.name];
    if (type == SettingType::flag) {
      app.add_flag_callback(
          own.name, [&values] { values = {"true"}; }, help);
    } else {
      add_repeated(app, own.name, values, help,
                   type == SettingType::text || type == SettingType::texts ? "NAME" : "N");
    }
    if (own.help.empty()) app.get_option(own.name)->group("");
  }
}

void add_execution_options(CLI::App& app, unsigned takes, Options& options) {
  app.option_defaults()->group("Execution");
  if ((takes & (Takes::threads | Takes::backend)) != 0)
    app.add_option("--threads", options.execution.threads, "Default: every core")->type_name("N");
  if ((takes & Takes::backend) != 0) {
    app.add_option("--backend", options.execution.backend, "auto, cpu, cuda or reference")->type_name("NAME");
    app.add_option("--device", options.execution.devices, "The GPUs to use, as in 0 or 0,2 or all")
        ->type_name("GPUS")
        ->check(not_empty());
    app.add_option("--batch", options.execution.batch, "Attempts under way at once on the GPU")
        ->type_name("N");
    app.add_option("--gpu-path", options.execution.gpu_path, "auto, fused or cufft")->type_name("NAME");
    app.add_option("--instruction-set", options.instruction_set,
                   "For the cpu back end, such as AVX2; default: the best")
        ->type_name("NAME");
  }
  if ((takes & Takes::long_work) != 0) {
    app.add_option("--shard", options.shard, "Do part I of N, counted from 0; `shoal merge` joins them")
        ->type_name("I/N")
        ->check(not_empty());
    add_no_mpi(app, options);
    app.add_flag_callback(
           "--mpi", [&options] { options.mpi = MpiChoice::on; },
           "Start MPI, though no launcher was recognised")
        ->excludes("--no-mpi");
    app.add_flag("--resume", options.resume, "Carry on from the checkpoint in --out, or extend it");
    app.add_option("--checkpoint-every", options.checkpoint_seconds, "Default: 60")
        ->type_name("SECONDS")
        ->check(seconds_up_to(1e9));
  }
  if ((takes & Takes::dry_run) != 0)
    app.add_flag("--dry-run", options.dry_run, "List the points and estimate the time");
  if ((takes & Takes::timing) != 0) {
    app.add_option("--seconds", options.bench_seconds, "Spent on each back end; default: 1")
        ->type_name("N")
        ->check(seconds_up_to(600));
  }
}

void add_options(CLI::App& app, const Command& command, Options& options) {
  const unsigned takes = command.takes;
  app.footer("Example:\n  " + command.example);
  add_own_options(app, command, options);
  if ((takes & Takes::data) != 0)
    app.add_option("DATA", options.data, "Files of series; - is standard input")->required();
  if ((takes & Takes::optional_data) != 0) {
    app.add_option("DATA", options.data,
                   command.name == "data-poor orcs"
                       ? "Files of catch"
                       : "Files of series, or a fit table; default: the embedded forage-fish table");
  }
  if ((takes & Takes::folders) != 0)
    app.add_option("DIR", options.data, "The --out folder of every shard")->required()->check(not_empty());
  if (command.name == "report") add_figure_width(app, options);
  if ((takes & (Takes::data | Takes::optional_data | Takes::table)) != 0)
    add_input_options(app, options.read, takes);
  if ((takes & Takes::settings) != 0) add_settings_options(app, command, options);
  if ((takes & Takes::no_result) != 0) return;
  add_execution_options(app, takes, options);
  app.option_defaults()->group("Output");
  app.add_option("--out", options.out, "Write summary.json, CSV tables and report.html here")
      ->type_name("DIR")
      ->check(not_empty());
  app.add_flag("--overwrite", options.overwrite,
               "Replace other results there; files of your own are moved aside");
  add_figure_width(app, options);
  app.add_flag("--json", options.json, "Print one JSON document");
  app.add_flag("--quiet", options.quiet, "No progress and no warnings");
}

/// A script may pass the shared options to every command. Where one can change nothing it is accepted, and
/// hidden.
void accept_shared_options(CLI::App& app, Options& options) {
  app.option_defaults()->group("");
  const auto lacks = [&](const char* name) { return app.get_option_no_throw(name) == nullptr; };
  for (const char* name :
       {"--preset", "--seed", "--replicates", "--backend", "--threads", "--config", "--set"}) {
    if (lacks(name)) add_repeated(app, name, options.unused[name], "", "");
  }
  if (lacks("--quiet")) app.add_flag("--quiet", options.quiet);
  if (lacks("--no-mpi")) add_no_mpi(app, options);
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

/// `commands` are all that the program has, by their full names.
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
  if (app->get_name() == "sweep" && contains(error.what(), "PLAN"))
    return fmt::format("{}. {}.", error.what(), plan_advice());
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
  CLI::App* group = nullptr;
  std::vector<std::string> names;
  for (const Command& command : commands()) {
    const std::size_t space = command.name.find(' ');
    if (space != std::string::npos && group == nullptr) {
      group = app.add_subcommand(command.name.substr(0, space), "Catch-only and life-history methods")
                  ->require_subcommand(1);
      group->footer("Example:\n  shoal data-poor catch-msy examples/synthetic-catch.csv");
      names.push_back(group->get_name());
    }
    CLI::App* own = (space == std::string::npos ? &app : group)
                        ->add_subcommand(command.name.substr(space + 1), command.description);
    names.push_back(command.name);
    own->callback([&parsed, &command] { parsed.command = &command; });
    // Only a command that is named needs its options built, which keeps start-up short.
    if (std::find(argv + 1, argv + argc, own->get_name()) == argv + argc) continue;
    add_options(*own, command, parsed.options);
    accept_shared_options(*own, parsed.options);
  }
  const Names words = with_help_as_option({argv + 1, argv + argc});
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
    return {nullptr, 2, {}};
  }
  parsed.options.command_line = shell_line(argc, argv);
  return parsed;
}

}  // namespace shoal
