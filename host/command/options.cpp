#include "host/bindings/parameters.hpp"

#include <algorithm>

#include "host/settings/config.hpp"
#include "host/settings/setting_checks.hpp"
#include "shoal/bindings.hpp"

namespace shoal::bindings {
namespace {

const std::vector<Parameter>& shared_parameters() {
  constexpr unsigned series = Takes::data | Takes::optional_data;
  constexpr unsigned any_input = series | Takes::table;
  static const std::vector<Parameter> all{
      {"data", "DATA", Form::any_text, series},
      {"folders", "DIR", Form::any_text, Takes::folders},
      {"preset", "--preset", Form::word, Takes::settings, "preset"},
      {"seed", "--seed", Form::number, Takes::settings, "seed"},
      {"settings", "--set", Form::pairs, Takes::settings},
      {"config", "--config", Form::word, Takes::settings},
      {"sheet", "--sheet", Form::word, any_input},
      {"encoding", "--encoding", Form::word, any_input},
      {"delimiter", "--delimiter", Form::word, any_input},
      {"decimal", "--decimal", Form::word, any_input},
      {"missing", "--missing", Form::any_text, any_input},
      {"columns", "--column", Form::pairs, series | Takes::lengths | Takes::fish},
      {"sum_over", "--sum-over", Form::any_text, series},
      {"stock_columns", "--stock-columns", Form::word, series},
      {"name", "--name", Form::word, series},
      {"stock", "--stock", Form::any_text, series},
      {"exclude", "--exclude", Form::any_text, series},
      {"where", "--where", Form::pairs, series},
      {"from_year", "--from", Form::number, series},
      {"to_year", "--to", Form::number, series},
      {"assessment", "--assessment", Form::pairs, series},
      {"drop_forecast", "--drop-forecast", Form::flag, series},
      {"stock_table", "--stock-table", Form::word, series},
      {"threads", "--threads", Form::number, Takes::threads | Takes::backend},
      {"backend", "--backend", Form::word, Takes::backend},
      {"device", "--device", Form::number, Takes::backend},
      {"batch", "--batch", Form::number, Takes::backend},
      {"gpu_path", "--gpu-path", Form::word, Takes::backend},
      {"instruction_set", "--instruction-set", Form::word, Takes::backend},
      {"dry_run", "--dry-run", Form::flag, Takes::dry_run},
      {"seconds", "--seconds", Form::number, Takes::timing},
      {"overwrite", "--overwrite", Form::flag},
      {"figure_width", "--figure-width", Form::number}};
  return all;
}

const std::vector<Command>& package_commands() {
  static const std::vector<Command> all{
      {.name = "simulate",
       .takes = Takes::optional_data | Takes::settings | Takes::threads,
       .keys = keys_of<SimulationSettings>,
       .own = {{"--replicates", "Simulated sets of stocks", "replicates"},
               {"--per-stock", "Simulate each stock from its own fit", "per_stock"}}},
      {.name = "load", .own = {{"DIR", "A folder that a result was saved in"}}}};
  return all;
}

std::string snake_case(std::string_view word) {
  std::string name = folded(word.substr(std::min(word.find_first_not_of('-'), word.size())));
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

Form form_of(const OwnOption& own) {
  if (own.key.empty()) return Form::word;
  const SettingType type = find_setting(own.key, own.name).form.type;
  if (type == SettingType::flag) return Form::flag;
  return type == SettingType::text || type == SettingType::texts ? Form::word : Form::number;
}

Parameter own_parameter(const OwnOption& own) {
  Parameter parameter{.name = snake_case(own.name), .option = own.name, .form = form_of(own), .key = own.key};
  if (own.name == "DIR") parameter.name = "folder";
  // A call writes nothing until its result is saved.
  if (parameter.name.starts_with("write_")) parameter.name.replace(0, parameter.name.find('_'), "keep");
  return parameter;
}

}  // namespace

std::string function_name(std::string_view command) {
  return snake_case(command.substr(command.find(' ') + 1));
}

const Command* find_function(std::string_view function) {
  for (const std::vector<Command>* table : {&commands(), &package_commands()}) {
    for (const Command& command : *table) {
      if (function_name(command.name) == function) return &command;
    }
  }
  return nullptr;
}

const Command& command_of(std::string_view function) {
  if (const Command* command = find_function(function)) return *command;
  throw ArgumentError(fmt::format("this shoal has no function {}.", in_quotes(function)));
}

std::vector<Parameter> parameters_of(const Command& command) {
  std::vector<Parameter> parameters(command.own.size());
  std::transform(command.own.begin(), command.own.end(), parameters.begin(), own_parameter);
  const Names keys = command.keys();
  for (const Parameter& shared : shared_parameters()) {
    const bool is_read = shared.key.empty() || is_among(keys, shared.key);
    if (command.has(shared.families) && is_read) parameters.push_back(shared);
  }
  return parameters;
}

std::optional<Parameter> parameter_for(std::string_view option) {
  for (const Parameter& shared : shared_parameters()) {
    if (shared.option == option) return shared;
  }
  for (const Command& command : commands()) {
    for (const OwnOption& own : command.own) {
      if (own.name == option) return own_parameter(own);
    }
  }
  return std::nullopt;
}

bool takes_tables(std::string_view argument) {
  return is_among(
      {"data", "stock_table", "attributes", "scored", "folds", "fish", "lengths", "samples", "hindcast"},
      argument);
}

Names argument_names(const std::string& function) {
  Names names;
  for (const Parameter& parameter : parameters_of(command_of(function))) names.push_back(parameter.name);
  return names;
}

}  // namespace shoal::bindings
