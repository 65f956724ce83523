#include "host/bindings/functions.hpp"

#include "host/command/stored.hpp"
#include "shoal/bindings.hpp"

namespace shoal::bindings {

std::string function_name(std::string_view command) {
  return snake_case(command.substr(command.find(' ') + 1));
}

const std::vector<Command>& package_commands() {
  static const std::vector<Command> all{
      {.name = "simulate",
       .summary = "Simulate unfished biomass series",
       .takes = Takes::optional_series | Takes::settings | Takes::threads,
       .options = {{"--replicates", "Simulated sets of stocks", "replicates"},
                   {"--per-stock", "Simulate each stock from its own fit", "per_stock"}},
       .read_keys = keys_of<SimulationSettings>},
      {.name = "load", .summary = "Open a stored result", .options = {stored_folder_option()}}};
  return all;
}

const Command& command_of(std::string_view function) {
  for (const std::vector<Command>* table : {&commands(), &package_commands()}) {
    for (const Command& command : *table) {
      if (function_name(command.name) == function) return command;
    }
  }
  throw ArgumentError(fmt::format("this shoal has no function {}.", in_quotes(function)));
}

std::vector<Option> parameters_of(const Command& command) {
  std::vector<Option> options = options_of(command);
  std::erase_if(options, [](const Option& option) { return option.is_shell_only; });
  return options;
}

bool takes_tables(std::string_view argument) {
  static const Names names = [] {
    Names all;
    for (const Command& command : commands()) {
      for (const Option& option : parameters_of(command)) {
        const bool is_table = option.form == Form::table || option.form == Form::tables;
        if (is_table && !is_among(all, option.argument)) all.push_back(option.argument);
      }
    }
    return all;
  }();
  return is_among(names, argument);
}

Names argument_names(const std::string& function) {
  return labels_of(parameters_of(command_of(function)), &Option::argument);
}

}  // namespace shoal::bindings
