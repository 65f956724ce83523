#include "host/bindings/arguments.hpp"

#include <algorithm>
#include <cmath>

#include "host/bindings/functions.hpp"
#include "host/bindings/spelling.hpp"
#include "host/core/limits.hpp"

namespace shoal::bindings {
namespace {

/// One argument, read as the type that it should have.
struct GivenValue {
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

  /// A number is accepted as text, since a stock, a sheet or a missing value may be one.
  [[nodiscard]] std::string text(const Value& item) const {
    if ((item.is_text() && !item.text().empty()) || present(item.number())) return plainly_written(item);
    throw wrong("text that is not empty");
  }
  [[nodiscard]] std::string text() const { return text(value); }

  [[nodiscard]] Names texts(const Value& items) const {
    if (!items.is_list()) return {text(items)};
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

  /// Writes the record as the shell would take it, with one "NAME=VALUE" for each value.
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
Names column_roles(const GivenValue& given) {
  Names roles;
  for (const auto& [role, columns] : given.record())
    roles.push_back(role + "=" + joined(given.texts(columns), "+"));
  return roles;
}

/// As when TOML is read, an infinity becomes text, which every format can store.
Value as_stored(const Value& value) {
  if (!value.is_list()) return value.kind() == Value::Kind::real ? stored_number(value.number()) : value;
  Value::List items = value.list();
  std::transform(items.begin(), items.end(), items.begin(), as_stored);
  return items;
}

/// As when TOML is read, a nested record's keys are joined to its own name by a dot.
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

Names texts_for(const Option& option, const GivenValue& given) {
  const bool is_empty = given.value.is_list() && given.value.list().empty();
  if (is_empty && option.form == Form::devices) throw given.wrong("at least one GPU");
  // An empty choice of stocks would be taken for no choice, which keeps them all.
  if (is_empty && (option.is_required() || option.name == "--stock")) throw given.wrong("at least one name");
  if (option.form == Form::sums) return column_roles(given);
  const bool has_pairs =
      option.form == Form::pairs || (option.form == Form::labels && given.value.is_record());
  return has_pairs ? given.pairs() : given.texts();
}

void store(const Option& option, const GivenValue& given, Target target) {
  constexpr int any_count = 1 << 30;
  if (auto* flag = std::get_if<bool*>(&target)) **flag = given.flag();
  if (auto* texts = std::get_if<Names*>(&target)) **texts = texts_for(option, given);
  if (auto* text = std::get_if<std::string*>(&target))
    **text = option.form == Form::devices ? joined(texts_for(option, given), ",") : given.text();
  if (auto* count = std::get_if<int*>(&target)) **count = given.whole(0, any_count);
  if (auto* year = std::get_if<std::optional<int>*>(&target)) **year = given.whole(0, limits::last_year);
  if (auto* number = std::get_if<double*>(&target)) **number = given.number(0, static_cast<int>(option.most));
}

void take_value(const Option& option, const GivenValue& given, Arguments& arguments) {
  if (!option.key.empty()) {
    arguments.named.push_back({option.key, given.value, given.name});
  } else if (option.target != nullptr) {
    store(option, given, option.target(arguments));
  } else if (option.form == Form::settings) {
    flatten(given.record(), "", given.name, arguments.assignments);
  } else if (option.form == Form::figure_width) {
    arguments.figure_width_mm = figure_width_of(given.value, given.language);
  } else if (option.form == Form::toml && given.value.is_record()) {
    arguments.own_toml = plan_entries(given.record());
  } else {
    arguments.own[option.name] = given.text();
  }
}

void take_tables(const Option& option, std::vector<TableSource> tables, Arguments& arguments) {
  // No data at all would be taken to ask for the embedded table.
  if (tables.empty() || (tables.size() > 1 && option.form != Form::tables))
    throw ArgumentError(
        fmt::format("`{}` has {}. Give one.", option.argument, counted(tables.size(), "table")));
  if (option.form == Form::tables) {
    arguments.data = std::move(tables);
  } else if (option.name != "--stock-table") {
    arguments.own[option.name] = std::move(tables.front());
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
  std::string in_shell = "--" + name;
  std::replace(in_shell.begin(), in_shell.end(), '_', '-');
  if (in_shell == "--out" || in_shell == "--json")
    return ArgumentError(fmt::format("{} Use {}.", start, in_language(option(in_shell), language)));
  if (const auto same = find_option(in_shell); same && is_among(names, same->argument))
    return ArgumentError(
        fmt::format("{} The shell's option of that name is `{}` here.", start, same->argument));
  const std::string close = names.empty() ? "" : nearest(name, names);
  const bool is_close = !close.empty() && edit_distance(name, close) <= close.size() / 2;
  return ArgumentError(is_close ? fmt::format("{} Did you mean `{}`?", start, close)
                                : start + " See its help.");
}

/// Writes the call as it would be typed. A table in memory is shown as the name of its argument.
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

Arguments arguments_of(const Command& command, Request request, Names& warnings) {
  const std::vector<Option> options = parameters_of(command);
  const auto find = [&](const std::string& name) -> const Option* {
    if (const Option* found = find_row(options, &Option::argument, name)) return found;
    if (!is_among(labels_of(universal_options(), &Option::argument), name))
      throw unknown_argument(request, name);
    warnings.push_back(fmt::format("`{}` has no effect on {}", name, command_line(command.name)));
    return nullptr;
  };
  Arguments arguments{.as_typed = as_typed(request)};
  Names given = request.values.names();
  for (const auto& [name, value] : request.values) {
    if (const Option* option = find(name)) take_value(*option, {name, value, request.language}, arguments);
  }
  for (auto& [name, tables] : request.tables) {
    given.push_back(name);
    if (const Option* option = find(name)) take_tables(*option, std::move(tables), arguments);
  }
  for (const Option& option : options) {
    if (!option.is_required() || is_among(given, option.argument)) continue;
    throw ArgumentError(fmt::format("`{}` needs the argument `{}`.",
                                    call_text(request.function, {}, request.language), option.argument));
  }
  return arguments;
}

std::optional<double> figure_width_of(const Value& width, Language language) {
  if (width.is_none()) return std::nullopt;
  if (const auto column = width.is_text() ? column_width_mm(width.text()) : std::nullopt) return column;
  if (is_figure_width(width.number())) return width.number();
  throw GivenValue{"figure_width", width, language}.wrong(
      fmt::format(R"("single", "double", or {} to {} millimetres)", narrowest_figure_mm, widest_figure_mm));
}

}  // namespace shoal::bindings
