#include "host/command/options.hpp"

#include "host/command/command.hpp"
#include "host/settings/setting_checks.hpp"

namespace shoal {
namespace {

// These give the address of a member of Arguments, of its ReadOptions and of its Execution.
template <auto Member>
Target in(Arguments& arguments) {
  return &(arguments.*Member);
}
template <auto Member>
Target reading(Arguments& arguments) {
  return &(arguments.read.*Member);
}
template <auto Member>
Target executing(Arguments& arguments) {
  return &(arguments.execution.*Member);
}

/// Adds shared options to the table, under one heading and for the commands that take any of `groups`.
struct Section {
  std::vector<Option>& all;
  const char* heading;
  unsigned groups;
  bool is_shell_only = false;

  Option& operator()(const char* name, const char* value_name, Form form, Target (*target)(Arguments&),
                     std::string help) const {
    return all.emplace_back(Option{.name = name,
                                   .help = std::move(help),
                                   .form = form,
                                   .target = target,
                                   .value_name = value_name,
                                   .heading = heading,
                                   .taken_with = groups,
                                   .is_shell_only = is_shell_only});
  }
};

void add_input_options(std::vector<Option>& all) {
  using enum Form;
  using Read = ReadOptions;
  Section{all, "", Takes::series}("DATA", "", tables, nullptr,
                                  for_shell("Files of series; - is standard input", "The stocks' series"));
  Section{all, "", Takes::optional_series}("DATA", "", tables, nullptr,
                                           for_shell("Files of series", "The stocks' series") +
                                               ", or a fit table; default: the embedded forage-fish table")
      .is_optional = true;

  const Section file{all, "Input", Takes::series | Takes::optional_series | Takes::table};
  file("--sheet", "NAME", text, reading<&Read::sheet>, "Worksheet of an .xlsx file, by name or number")
      .may_be_empty = true;
  file("--encoding", "NAME", text, reading<&Read::encoding>, "Code page of a text file, such as CP1251")
      .may_be_empty = true;
  file("--delimiter", "CHAR", text, reading<&Read::delimiter>, "Field separator: a character, tab or space")
      .may_be_empty = true;
  file("--decimal", "MARK", text, reading<&Read::decimal>, "Decimal mark: point or comma").may_be_empty =
      true;
  file("--missing", "TEXT", texts, reading<&Read::missing>,
       "Another spelling of a missing value, such as -999");

  const Section add{all, "Input", Takes::series | Takes::optional_series};
  add("--column", "ROLE=NAME", sums, reading<&Read::columns>,
      "Roles: stock, year, biomass, ssb, index, catch, landings, f, exploitation, assessment, "
      "unfished_biomass, unfished_ssb")
      .argument = "columns";
  add("--sum-over", "COLUMN", texts, reading<&Read::sum_over>,
      "Add up a year's catch over this column: month, fleet, area");
  add("--stock-columns", "ROLE", texts, reading<&Read::stock_columns>,
      "Each column is a stock, and holds this: catch, biomass, ..");
  add("--name", "STOCK", text, reading<&Read::name>, "Make all the files, and any stock columns, one stock");
  add("--stock", "NAME", texts, reading<&Read::stocks>, "Keep this stock; * and ? are wildcards");
  add("--exclude", "NAME", texts, reading<&Read::excluded>, "Leave this stock out");
  add("--where", "COLUMN=VALUE", pairs, reading<&Read::where>, "Keep the rows with this value");
  add("--from", "YEAR", whole, reading<&Read::from_year>, "First year to keep").argument = "from_year";
  add("--to", "YEAR", whole, reading<&Read::to_year>, "Last year to keep").argument = "to_year";
  add("--assessment", "LABEL", labels, reading<&Read::assessments>,
      "Which of a stock's assessments: a label, " + for_shell("STOCK=LABEL", "labels by stock") + ", or all");
  add("--drop-forecast", "", flag, reading<&Read::drop_forecast>,
      "Leave out what the file shows to be projected");
  add("--stock-table", "FILE", table, reading<&Read::stock_table>,
      "A table with a row of further columns for each stock");
}

void add_settings_options(std::vector<Option>& all) {
  using enum Form;
  const Section add{all, "Settings (later wins: preset, file, --set, named flag)", Takes::settings};
  Option& preset = add("--preset", "NAME", text, nullptr, "paper, script, production or matched");
  preset.key = "preset";
  preset.may_be_empty = true;
  add("--config", "FILE", texts, in<&Arguments::configs>, "A TOML file of settings");
  add("--set", "KEY=VALUE", settings, nullptr,
      fmt::format("{}; {} lists them", for_shell("One setting", "Settings by key"), command_line("settings")))
      .argument = "settings";
  add("--seed", "N", whole, nullptr, "Seed of the random numbers; default: 1").key = "seed";
}

void add_execution_options(std::vector<Option>& all) {
  using enum Form;
  const Section threads{all, "Execution", Takes::threads | Takes::backend};
  threads("--threads", "N", whole, executing<&Execution::threads>, "Default: every core");

  const Section add{all, "Execution", Takes::backend};
  add("--backend", "NAME", text, executing<&Execution::backend>, "auto, cpu, cuda or reference")
      .may_be_empty = true;
  add("--device", "GPUS", devices, executing<&Execution::devices>,
      "The GPUs to use, " + for_shell("as in 0 or 0,2 or all", "by number, or \"all\""));
  add("--batch", "N", whole, executing<&Execution::batch>, "Attempts under way at once on the GPU");
  add("--gpu-path", "NAME", text, executing<&Execution::gpu_path>, "auto, fused or cufft").may_be_empty =
      true;
  add("--instruction-set", "NAME", text, in<&Arguments::instruction_set>,
      "For the cpu back end, such as AVX2; default: the best")
      .may_be_empty = true;

  const Section job{all, "Execution", Takes::job, true};
  job("--shard", "I/N", text, in<&Arguments::shard>,
      "Do part I of N, counted from 0; `shoal merge` joins them");
  job("--no-mpi", "", flag, in<&Arguments::no_mpi>, "Run alone, whatever launcher started shoal");
  job("--mpi", "", flag, in<&Arguments::mpi>, "Start MPI, though no launcher was recognised");
  job("--resume", "", flag, in<&Arguments::resume>, "Carry on from the checkpoint in --out, or extend it");
  job("--checkpoint-every", "SECONDS", number, in<&Arguments::checkpoint_seconds>, "Default: 60").most = 1e9;
  Section{all, "Execution", Takes::dry_run}("--dry-run", "", flag, in<&Arguments::dry_run>,
                                            "List the points and estimate the time");
}

/// Every command with a result takes these. A package's result has functions for the same ends.
void add_output_options(std::vector<Option>& all) {
  using enum Form;
  const Section add{all, "Output", 0, true};
  add("--out", "DIR", text, in<&Arguments::out>, "Write summary.json, CSV tables and report.html here");
  add("--overwrite", "", flag, in<&Arguments::overwrite>,
      "Replace other results there; files of your own are moved aside");
  add("--figure-width", "WIDTH", figure_width, nullptr,
      "For print, with 8-point text: single (85 mm), double (170 mm), or millimetres");
  add("--json", "", flag, in<&Arguments::json>, "Print one JSON document");
  add("--quiet", "", flag, in<&Arguments::quiet>, "No progress and no warnings");
}

const std::vector<Option>& shared_options() {
  static const std::vector<Option> all = [] {
    std::vector<Option> table;
    for (const auto add :
         {add_input_options, add_settings_options, add_execution_options, add_output_options})
      add(table);
    return table;
  }();
  return all;
}

Form form_of(SettingType type) {
  switch (type) {
    case SettingType::flag: return Form::flag;
    case SettingType::whole: return Form::whole;
    case SettingType::number: return Form::number;
    case SettingType::range:
    case SettingType::number_or_range:
    case SettingType::wholes:
    case SettingType::numbers: return Form::numbers;
    case SettingType::records:
    case SettingType::text: return Form::text;
    case SettingType::texts: return Form::texts;
  }
  SHOAL_UNREACHABLE();
}

Option completed(Option option) {
  if (option.argument.empty()) option.argument = snake_case(option.name);
  if (!option.key.empty()) option.form = form_of(find_setting(option.key, option.name).form.type);
  return option;
}

}  // namespace

std::vector<Option> options_of(const Command& command) {
  std::vector<Option> options = command.options;
  const Names keys = command.keys();
  for (const Option& shared : shared_options()) {
    const bool is_taken =
        shared.taken_with == 0 ? !command.has(Takes::no_result) : command.has(shared.taken_with);
    const bool is_read = shared.key.empty() || is_among(keys, shared.key);
    if (is_taken && is_read && find_row(command.options, &Option::name, shared.name) == nullptr)
      options.push_back(shared);
  }
  std::transform(options.begin(), options.end(), options.begin(), completed);
  return options;
}

std::optional<Option> find_option(std::string_view name) {
  if (const Option* shared = find_row(shared_options(), &Option::name, name)) return completed(*shared);
  for (const Command& command : commands()) {
    if (const Option* own = find_row(command.options, &Option::name, name)) return completed(*own);
  }
  return std::nullopt;
}

std::vector<Option> universal_options() {
  std::vector<Option> options;
  for (const char* name :
       {"--preset", "--seed", "--replicates", "--backend", "--threads", "--config", "--set"})
    options.push_back(find_option(name).value());
  return options;
}

Option shared_option(std::string_view name, std::string help) {
  Option own = *find_row(shared_options(), &Option::name, name);
  if (!help.empty()) own.help = std::move(help);
  own.is_shell_only = false;
  return own;
}

std::string snake_case(std::string_view name) {
  std::string result = folded(name.substr(std::min(name.find_first_not_of('-'), name.size())));
  std::replace(result.begin(), result.end(), '-', '_');
  return result;
}

}  // namespace shoal
