#include "host/bindings/request.hpp"

#include <algorithm>
#include <cmath>

#include "host/bindings/parameters.hpp"
#include "host/bindings/syntax.hpp"
#include "host/core/limits.hpp"
#include "host/core/values.hpp"
#include "host/settings/config.hpp"
#include "host/report/document.hpp"

namespace shoal::bindings {
namespace {

/// One argument, read as the type that it should have.
struct Given {
  const std::string& name;
  const Value& value;
  Language language;

  [[nodiscard]] ArgumentError wrong(std::string_view wanted) const {
    constexpr std::size_t longest_shown = 60;
    const std::string shown = shortened(literal(value, language), longest_shown);
    return ArgumentError(
        fmt::format("`{}` is not allowed. Give {}.", keyword(name, shown, language), wanted));
  }

  [[nodiscard]] bool flag() const {
    if (value.kind() == Value::Kind::flag) return value.flag();
    throw wrong(literal(true, language) + " or " + literal(false, language));
  }

  [[nodiscard]] double number(int low, int high) const {
    if (value.number() >= low && value.number() <= high) return value.number();
    throw wrong(fmt::format("a number from {} to {}", low, high));
  }

  [[nodiscard]] int whole(int low, int high) const {
    if (const double amount = number(low, high); amount == std::floor(amount))
      return static_cast<int>(amount);
    throw wrong("a whole number");
  }

  /// A number will do, since a stock, a sheet or a missing value may be one.
  [[nodiscard]] std::string text(const Value& item) const {
    if ((item.is_text() && !item.text().empty()) || present(item.number())) return plainly_written(item);
    throw wrong("text that is not empty");
  }
  [[nodiscard]] std::string text() const { return text(value); }

  [[nodiscard]] Names texts(const Value& items) const {
    if (!items.is_list()) return {text(items)};
    // Or a choice of no stocks would be taken for no choice.
    if (items.list().empty() && name == "stock") throw wrong("at least one name");
    Names all;
    for (const Value& item : items.list()) all.push_back(text(item));
    return all;
  }
  [[nodiscard]] Names texts() const { return texts(value); }

  [[nodiscard]] const Record& record() const {
    static const Record empty;
    if (value.is_list() && value.list().empty()) return empty;
    if (value.is_record()) return value.record();
    throw wrong(language == Language::python ? "a dict" : "a named list");
  }

  /// As the shell's "NAME=VALUE", once for each value.
  [[nodiscard]] Names pairs() const {
    Names all;
    for (const auto& [key, items] : record()) {
      if (items.is_list() && items.list().empty()) throw wrong("at least one value for " + key);
      for (const std::string& item : texts(items)) all.push_back(fmt::format("{}={}", key, item));
    }
    return all;
  }
};

/// Several columns for one role are added up.
Names column_roles(const Given& given) {
  Names roles;
  for (const auto& [role, columns] : given.record())
    roles.push_back(role + "=" + joined(given.texts(columns), "+"));
  return roles;
}

/// As TOML is read, an infinity becomes text, which every format can store.
Value as_stored(const Value& value) {
  if (!value.is_list()) return value.kind() == Value::Kind::real ? stored_number(value.number()) : value;
  Value::List items = value.list();
  std::transform(items.begin(), items.end(), items.begin(), as_stored);
  return items;
}

/// As TOML is read: a record's keys are joined to its own name by a dot.
void flatten(const Record& record, const std::string& prefix, const std::string& origin,
             std::vector<TomlEntry>& entries) {
  for (const auto& [name, value] : record) {
    if (value.is_record()) {
      flatten(value.record(), prefix + name + ".", origin, entries);
    } else {
      entries.push_back({prefix + name, as_stored(value), origin});
    }
  }
}

/// A record is a whole plan if it has `axes` or `ranges`, and otherwise its axes.
std::vector<TomlEntry> plan_entries(const Record& plan) {
  std::vector<TomlEntry> entries;
  flatten(plan, plan.contains("axes") || plan.contains("ranges") ? "" : "axes.", "plan", entries);
  for (TomlEntry& entry : entries) {
    // R has no other way to write a vector of one.
    if (entry.key.starts_with("axes.") && !entry.value.is_list()) entry.value = Value::List(1, entry.value);
  }
  return entries;
}

bool take_input_option(const Given& given, ReadOptions& read) {
  const std::map<std::string, std::string*> texts{{"sheet", &read.sheet},
                                                  {"encoding", &read.encoding},
                                                  {"delimiter", &read.delimiter},
                                                  {"decimal", &read.decimal},
                                                  {"name", &read.name}};
  const std::map<std::string, Names*> lists{{"missing", &read.missing},
                                            {"sum_over", &read.sum_over},
                                            {"stock_columns", &read.stock_columns},
                                            {"stock", &read.stocks},
                                            {"exclude", &read.excluded}};
  const std::string& name = given.name;
  if (texts.contains(name)) {
    *texts.at(name) = given.text();
  } else if (lists.contains(name)) {
    *lists.at(name) = given.texts();
  } else if (name == "columns") {
    read.columns = column_roles(given);
  } else if (name == "where") {
    read.where = given.pairs();
  } else if (name == "assessment") {
    read.assessments = given.value.is_record() ? given.pairs() : given.texts();
  } else if (name == "from_year" || name == "to_year") {
    (name == "from_year" ? read.from_year : read.to_year) = given.whole(0, limits::last_year);
  } else if (name == "drop_forecast") {
    read.drop_forecast = given.flag();
  } else {
    return false;
  }
  return true;
}

bool take_execution_option(const Given& given, Arguments& arguments) {
  constexpr int any_count = 1 << 30;
  constexpr int most_seconds = 600;
  Execution& execution = arguments.execution;
  const std::map<std::string, std::string*> texts{{"backend", &execution.backend},
                                                  {"gpu_path", &execution.gpu_path},
                                                  {"instruction_set", &arguments.instruction_set}};
  const std::map<std::string, int*> counts{{"threads", &execution.threads}, {"batch", &execution.batch}};
  if (texts.contains(given.name)) {
    *texts.at(given.name) = given.text();
  } else if (counts.contains(given.name)) {
    *counts.at(given.name) = given.whole(0, any_count);
  } else if (given.name == "device") {
    if (given.value.is_list() && given.value.list().empty()) throw given.wrong("at least one GPU");
    execution.devices = joined(given.texts(), ",");
  } else if (given.name == "dry_run") {
    arguments.dry_run = given.flag();
  } else if (given.name == "seconds") {
    arguments.bench_seconds = given.number(0, most_seconds);
  } else {
    return false;
  }
  return true;
}

void take_value(const Parameter& parameter, const Given& given, Arguments& arguments) {
  std::vector<TomlEntry>& assignments = arguments.assignments;
  if (parameter.name == "preset") {
    assignments.push_back({parameter.key, given.value, given.name});
  } else if (!parameter.key.empty()) {
    arguments.named.push_back({parameter.key, given.value, given.name});
  } else if (parameter.name == "settings") {
    std::vector<TomlEntry> entries;
    flatten(given.record(), "", given.name, entries);
    assignments.insert(assignments.begin(), entries.begin(), entries.end());
  } else if (parameter.name == "config") {
    arguments.configs = given.texts();
  } else if (parameter.name == "folders") {
    for (const std::string& folder : given.texts()) arguments.data.emplace_back(folder);
  } else if (parameter.name == "plan" && given.value.is_record()) {
    arguments.plan = plan_entries(given.record());
  } else if (!take_input_option(given, arguments.read) && !take_execution_option(given, arguments)) {
    arguments.own[parameter.option] = given.text();
  }
}

void take_tables(const Parameter& parameter, std::vector<TableSource> tables, Arguments& arguments) {
  const bool is_data = parameter.name == "data";
  // No data at all would be taken to ask for the embedded table.
  if (tables.empty() || (tables.size() > 1 && !is_data))
    throw ArgumentError(
        fmt::format("`{}` has {}. Give one.", parameter.name, counted(tables.size(), "table")));
  if (is_data) {
    arguments.data = std::move(tables);
  } else if (parameter.name != "stock_table") {
    arguments.own[parameter.option] = std::move(tables.front());
  } else if (auto* table = std::get_if<Table>(&tables.front())) {
    arguments.read.stock_table_in_memory =
        std::make_shared<const ReadOptions::StockTable>(ReadOptions::StockTable{std::move(*table)});
  } else {
    arguments.read.stock_table = std::get<std::string>(tables.front());
  }
}

ArgumentError unknown_argument(const Request& request, const std::string& name) {
  const Language language = request.language;
  const std::string start =
      fmt::format("`{}` has no argument `{}`.", call_text(request.function, {}, language), name);
  if (is_among(command_of(request.function).keys(), name)) {
    const std::string remedy = keyword("settings", mapping({{name, "VALUE"}}, language), language);
    return ArgumentError(fmt::format("{} It is a setting: give `{}`.", start, remedy));
  }
  const Names names = argument_names(request.function);
  // The manual writes options as the shell does.
  std::string option = "--" + name;
  std::replace(option.begin(), option.end(), '_', '-');
  if (option == "--out" || option == "--json")
    return ArgumentError(fmt::format("{} Use {}.", start, Wording{language}(option)));
  if (const auto same = parameter_for(option); same && is_among(names, same->name))
    return ArgumentError(fmt::format("{} The shell's option of that name is `{}` here.", start, same->name));
  const std::string close = names.empty() ? "" : nearest(name, names);
  const bool is_close = !close.empty() && edit_distance(name, close) <= close.size() / 2;
  return ArgumentError(is_close ? fmt::format("{} Did you mean `{}`?", start, close)
                                : start + " See its help.");
}

void require_arguments(const Command& command, const Request& request, const Names& given) {
  for (const Parameter& parameter : parameters_of(command)) {
    const bool is_optional =
        parameter.option.starts_with('-') || (parameter.name == "data" && !command.has(Takes::data));
    if (is_optional || is_among(given, parameter.name)) continue;
    throw ArgumentError(fmt::format("`{}` needs the argument `{}`.",
                                    call_text(request.function, {}, request.language), parameter.name));
  }
}

/// A table in memory goes by the name of its argument.
std::string as_typed(const Request& request) {
  const Language language = request.language;
  Names arguments;
  for (const auto& [name, tables] : request.tables) {
    Value::List paths;
    for (const TableSource& table : tables) {
      if (const auto* path = std::get_if<std::string>(&table)) paths.emplace_back(*path);
    }
    const Value given = paths.size() == 1 ? paths.front() : Value(paths);
    arguments.push_back(
        keyword(name, paths.size() < tables.size() ? name : literal(given, language), language));
  }
  for (const auto& [name, value] : request.values)
    arguments.push_back(keyword(name, literal(value, language), language));
  return call_text(request.function, arguments, language);
}

}  // namespace

Wording wording_of(const Request& request) {
  Wording wording{.language = request.language,
                  .reads_files = request.values.contains("config") || request.values["plan"].is_text()};
  for (const auto& argument : request.tables) {
    for (const TableSource& source : argument.value) {
      const auto* table = std::get_if<Table>(&source);
      if (table != nullptr) wording.frames.push_back(table->name);
      wording.reads_files |= table == nullptr;
    }
  }
  return wording;
}

Arguments arguments_of(const Command& command, Request request, Names& warnings) {
  const std::vector<Parameter> parameters = parameters_of(command);
  const auto find = [&](const std::string& name) -> const Parameter* {
    const auto found = std::find_if(parameters.begin(), parameters.end(),
                                    [&](const Parameter& each) { return each.name == name; });
    if (found != parameters.end()) return &*found;
    // As in the shell, a script may pass these to every function.
    if (!is_among({"preset", "seed", "replicates", "backend", "threads", "config", "settings"}, name))
      throw unknown_argument(request, name);
    warnings.push_back(fmt::format("`{}` has no effect on `shoal {}`", name, command.name));
    return nullptr;
  };
  Arguments arguments{.as_typed = as_typed(request)};
  Names given = request.values.names();
  for (const auto& [name, value] : request.values) {
    if (const Parameter* parameter = find(name))
      take_value(*parameter, {name, value, request.language}, arguments);
  }
  for (auto& [name, tables] : request.tables) {
    given.push_back(name);
    if (const Parameter* parameter = find(name)) take_tables(*parameter, std::move(tables), arguments);
  }
  require_arguments(command, request, given);
  return arguments;
}

std::optional<double> figure_width_of(const Value& width, Language language) {
  if (width.is_none()) return std::nullopt;
  if (const auto column = width.is_text() ? column_width_mm(width.text()) : std::nullopt) return column;
  if (is_figure_width(width.number())) return width.number();
  throw Given{"figure_width", width, language}.wrong(
      fmt::format(R"("single", "double", or {} to {} millimetres)", narrowest_figure_mm, widest_figure_mm));
}

}  // namespace shoal::bindings
