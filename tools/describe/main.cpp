// Prints the table of commands and options as JSON. scripts/generate makes the R and Python functions from
// it.
#include <algorithm>
#include <iostream>

#include "host/bindings/functions.hpp"
#include "host/bindings/spelling.hpp"
#include "host/report/json_writer.hpp"
#include "host/settings/setting_checks.hpp"
#include "shoal/version.hpp"

namespace shoal::bindings {
namespace {

const char* form_name(Form form) {
  switch (form) {
    case Form::flag: return "flag";
    case Form::whole: return "whole";
    case Form::number: return "number";
    case Form::numbers: return "numbers";
    case Form::text: return "text";
    case Form::texts: return "texts";
    case Form::pairs: return "pairs";
    case Form::sums: return "sums";
    case Form::labels: return "labels";
    case Form::settings: return "settings";
    case Form::table: return "table";
    case Form::tables: return "tables";
    case Form::toml: return "toml";
    case Form::devices: return "devices";
    case Form::figure_width: return "figure_width";
  }
  return "";
}

/// The widest group of commands that takes a shared option, or "" for a command's own option.
const char* shared_by(const Option& option, const Command& command) {
  const auto is_same = [&](const Option& own) { return own.name == option.name; };
  if (std::any_of(command.options.begin(), command.options.end(), is_same)) return "";
  if ((option.taken_with & (Takes::settings | Takes::threads)) != 0) return "all";
  if ((option.taken_with & Takes::table) != 0) return "table";
  if ((option.taken_with & (Takes::series | Takes::optional_series)) != 0) return "series";
  return (option.taken_with & Takes::backend) != 0 ? "backend" : "";
}

Record record_of(std::vector<Named<Value>> entries) { return {std::move(entries)}; }

template <class Texts>
Value::List list_of(const Texts& texts) {
  return {texts.begin(), texts.end()};
}

Record in_each_language(const std::string& marked) {
  return record_of(
      {{"python", in_language(marked, Language::python)}, {"r", in_language(marked, Language::r)}});
}

Record describe(const Option& option, const Command& command, const Config& defaults) {
  Record argument = record_of({{"name", option.argument},
                               {"option", option.name},
                               {"form", form_name(option.form)},
                               {"value_name", option.value_name},
                               {"shared_by", shared_by(option, command)},
                               {"is_positional", option.is_positional()},
                               {"is_required", option.is_required()},
                               {"help", in_each_language(option.help)}});
  if (!option.key.empty()) {
    argument.set("key", option.key);
    argument.set("default", value_of(defaults, option.key));
    argument.set("choices", list_of(find_setting(option.key, option.name).form.choices));
  }
  return argument;
}

Record describe(const Command& command) {
  Config defaults;
  for (const std::string& assignment : command.defaults) defaults.set(assignment);
  Value::List arguments;
  for (const Option& option : parameters_of(command))
    arguments.emplace_back(describe(option, command, defaults));
  Record shell_options;
  for (const Option& option : options_of(command)) {
    if (option.is_shell_only) shell_options.set(option.name, form_name(option.form));
  }
  const std::size_t space = command.name.find(' ');
  return record_of({{"name", function_name(command.name)},
                    {"command", command.name},
                    {"group", space == std::string::npos ? "" : snake_case(command.name.substr(0, space))},
                    {"summary", in_each_language(command.summary)},
                    {"example", command.example},
                    {"has_result", !command.has(Takes::no_result)},
                    {"tables", list_of(command.tables)},
                    {"arguments", arguments},
                    {"shell_options", shell_options}});
}

Record describe_all() {
  Value::List functions;
  for (const Command& command : commands()) functions.emplace_back(describe(command));
  for (const Command& command : package_commands()) functions.emplace_back(describe(command));
  Record groups;
  for (const CommandGroup& group : command_groups()) groups.set(snake_case(group.name), group.summary);
  return record_of({{"version", std::string(version())}, {"groups", groups}, {"functions", functions}});
}

}  // namespace
}  // namespace shoal::bindings

int main() {
  try {
    std::cout << shoal::json_text(shoal::bindings::describe_all(), shoal::JsonLayout::indented) << '\n';
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
  }
}
