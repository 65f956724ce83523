#include "host/input/layouts/collector.hpp"

#include <algorithm>
#include <set>
#include <sstream>

#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

bool mentions(const std::string& text, std::initializer_list<std::string_view> parts) {
  return std::any_of(parts.begin(), parts.end(), [&](std::string_view part) { return contains(text, part); });
}

}  // namespace

const Names& role_names() {
  static const Names names{"biomass", "ssb",          "index", "catch", "landings",
                           "f",       "exploitation", "stock", "year",  "assessment"};
  return names;
}

void Assessment::note(const std::string& message) {
  if (std::find(notes.begin(), notes.end(), message) == notes.end()) notes.push_back(message);
}

Collector::Collector(const ReadOptions& read_options)
    : options(read_options), pattern_used_(options.stocks.size()) {
  for (const std::string& assignment : options.columns) {
    const auto [role, name] = split_assignment(assignment, "--column");
    Names roles = role_names();
    roles.insert(roles.end(), options.covariates.begin(), options.covariates.end());
    roles.insert(roles.end(), options.attributes.begin(), options.attributes.end());
    const auto known = std::find_if(roles.begin(), roles.end(),
                                    [key = key_of(role)](auto& each) { return key_of(each) == key; });
    if (known == roles.end()) {
      throw input_error("--column {}: there is no role \"{}\". The roles are: {}.", assignment, role,
                        listing(roles, 30));
    }
    named_columns[*known] = name;
  }
  if (options.from_year && options.to_year && *options.from_year > *options.to_year) {
    throw input_error("--from {} is after --to {}. Swap them.", *options.from_year, *options.to_year);
  }
}

Assessment* Collector::assessment(const AssessmentId& id, const std::string& other_name) {
  const auto [entry, is_new] =
      by_id_.try_emplace(id.stock + '\n' + id.key + '\n' + id.year + '\n' + id.purpose, nullptr);
  if (!is_new) return entry->second;
  const auto fits = [&](const std::string& pattern) {
    return matches(id.stock, pattern) || (!other_name.empty() && matches(other_name, pattern));
  };
  bool selected = options.stocks.empty();
  for (std::size_t i = 0; i < options.stocks.size(); ++i) {
    if (fits(options.stocks[i])) selected = pattern_used_[i] = true;
  }
  if (!selected || std::any_of(options.excluded.begin(), options.excluded.end(), fits)) {
    unselected_.push_back(id.stock);
    return nullptr;
  }
  if (assessments.size() == limits::stocks) {
    throw input_error(
        "{}: there are over {} stocks and assessments, which is the limit. Choose some with --stock or "
        "--where, or check that --column stock=NAME is the right column.",
        sources.back().path, with_commas(limits::stocks));
  }
  entry->second = &assessments.emplace_back();
  entry->second->id = id;
  entry->second->group = id.stock;
  return entry->second;
}

bool Collector::add_year(Assessment& assessment, int year) const {
  if (year < options.from_year.value_or(year) || year > options.to_year.value_or(year)) return false;
  assessment.first_year = std::min(assessment.first_year, year);
  assessment.last_year = std::max(assessment.last_year, year);
  return true;
}

void Collector::add(Quantity& quantity, int year, SheetTable& table, std::size_t row, std::size_t column,
                    bool signed_value) const {
  const double value = table.number(row, column);
  if (!present(value)) return;
  if (value < 0 && !signed_value) {
    throw table.error(
        row, column,
        fmt::format("is negative, which a biomass, catch or fishing rate cannot be. Correct it, "
                    "leave the stock out with --exclude, or if it means missing, use --missing={}.",
                    value));
  }
  if (std::abs(value) > limits::largest_value)
    throw table.error(row, column, "is too large to be real. Correct it, or pass it to --missing.");
  quantity.readings.push_back({value, year, table.line(row), static_cast<std::uint32_t>(sources.size() - 1)});
}

std::optional<std::size_t> Collector::column(const Header& header, const std::string& role,
                                             const Names& names) {
  const auto named = named_columns.find(role);
  std::optional<std::size_t> found =
      header.find_one(named == named_columns.end() ? names : Names{named->second}, role);
  if (named != named_columns.end() && !found) {
    throw input_error("{}: --column {}={} names no column. There are: {}.", header.place(), role,
                      named->second, listing(header.names(), 30));
  }
  // A column that the user gave one role does not also take the role that its name suggests.
  for (const auto& [other_role, name] : named_columns) {
    const bool is_series_role =
        std::find(role_names().begin(), role_names().end(), role) != role_names().end();
    if (found && is_series_role && named == named_columns.end() && header.find({name}) == found)
      found.reset();
  }
  if (found) sources.back().columns[role] = header.headings[*found].name;
  return found;
}

void Collector::filter_rows(SheetTable& table) const {
  std::map<std::size_t, Names> wanted;
  for (const std::string& condition : options.where) {
    const auto [name, value] = split_assignment(condition, "--where");
    wanted[table.column(name, "Correct the name in --where.")].push_back(value);
  }
  for (const auto& condition : wanted) {
    std::map<std::string_view, bool> verdicts;
    table.keep_rows([&](std::size_t row) {
      const auto [verdict, is_new] = verdicts.try_emplace(table.cell(row, condition.first), false);
      for (std::size_t i = 0; is_new && i < condition.second.size(); ++i)
        verdict->second |= matches(verdict->first, condition.second[i]);
      return verdict->second;
    });
    if (table.rows() > 0) continue;
    Names values;
    for (const auto& verdict : verdicts) values.push_back(clean_text(verdict.first));
    throw input_error("{}: no row has {} = {}. Give --where one of: {}.", table.source(),
                      table.header.headings[condition.first].name, listing(condition.second),
                      listing(values, 12));
  }
}

void Collector::check_selection() const {
  for (std::size_t i = 0; i < options.stocks.size(); ++i) {
    if (pattern_used_[i] || unselected_.empty()) continue;
    throw input_error(
        "{}: --stock \"{}\" matches no stock; the nearest is \"{}\". `shoal stocks` lists them.",
        sources.back().path, options.stocks[i], nearest(options.stocks[i], unselected_));
  }
}

std::string stock_of_assessid(const std::string& assessid) {
  Names parts;
  std::istringstream stream(assessid);
  for (std::string part; std::getline(stream, part, '-');) parts.push_back(part);
  const auto is_year = [&](std::size_t i) { return parts[i].size() == 4 && parse_year(parts[i]); };
  std::size_t end = parts.size();
  for (std::size_t i = 2; i + 2 < parts.size(); ++i) {
    if (is_year(i) && is_year(i + 1)) end = i;
  }
  if (end == parts.size()) return assessid;
  // Fisheries and Oceans Canada is the assessor whose name has a second part.
  static const std::set<std::string> regions{"PAC", "NFLD", "MAR", "SG", "QUE", "CA", "SC"};
  const std::size_t first = end > 2 && regions.contains(parts[1]) ? 2 : 1;
  return joined({&parts[first], &parts[end]}, "-");
}

BiomassKind described_kind(const std::string& description, const std::string& unit, BiomassKind otherwise) {
  const std::string label = folded(description + " " + unit);
  if (mentions(label, {"index", "cpue", "survey", "/tow", "per tow"})) return BiomassKind::index;
  if (mentions(label, {"relative", "depletion", "ratio", "b/b", "b / b", "/ssb", "/sb"}))
    return BiomassKind::relative;
  if (mentions(label, {"egg", "number", "larvae", "individuals", "output"})) return BiomassKind::other;
  if (mentions(label, {"ssb", "spawn", "mature"})) return BiomassKind::spawning;
  if (mentions(label, {"total", "summary", "tsb"})) return BiomassKind::total;
  return description.empty() ? otherwise : BiomassKind::other;
}

std::optional<int> described_pressure(const std::string& description, const std::string& unit) {
  const std::string label = folded(description + " " + unit);
  if (mentions(label, {"msy", "relative", "spr", "effort", "index", "f/f", "ssb", "spawn"}))
    return std::nullopt;
  if (mentions(label, {"exploitation", "harvest", "catch/", "catch /"}) || key_of(description) == "hr")
    return Role::exploitation;
  return mentions(label, {"ratio"}) ? std::nullopt : std::optional<int>(Role::mortality);
}

}  // namespace shoal
