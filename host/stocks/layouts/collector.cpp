#include "host/stocks/layouts/collector.hpp"

#include <algorithm>
#include <filesystem>

#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

Names roles_with(const ReadOptions& options) {
  Names roles = role_names();
  roles.insert(roles.end(), options.covariates.begin(), options.covariates.end());
  roles.insert(roles.end(), options.attributes.begin(), options.attributes.end());
  return roles;
}

/// Throws InputError unless the cell is a value that the series can have, or missing.
double checked_value(SheetTable& table, std::size_t row, std::size_t column, bool is_signed) {
  const double value = table.number(row, column);
  const bool is_negative = value < 0 && !is_signed;
  if (!is_negative && !(std::abs(value) > limits::largest_value)) return value;
  throw table.error(row, column,
                    fmt::format("is {}. {}",
                                is_negative ? "negative, which a biomass, catch or fishing rate cannot be"
                                            : "too large to be real",
                                correct_or_declare_missing(table.cell(row, column))));
}

}  // namespace

void OpenTable::split_by(std::size_t column, Dimension dimension) {
  splits[column] = dimension;
  taken.insert(column);
}

Collector::Collector(const ReadOptions& read_options)
    : options(read_options), named(options.columns, roles_with(options)), selection(options) {
  if (options.from_year && options.to_year && *options.from_year > *options.to_year) {
    throw input_error("{} is after {}. Swap them.", option("--from", std::to_string(*options.from_year)),
                      option("--to", std::to_string(*options.to_year)));
  }
}

void Collector::open(SheetTable table) {
  source_ = static_cast<std::uint32_t>(tables.size());
  open_ = &tables.emplace_back(std::move(table));
  parts_by_cells_.clear();
}

void Collector::apply_row_options() {
  OpenTable& open = table();
  for (const std::size_t column : filter_rows(open, options.where)) open.taken.insert(column);
  for (const std::string& name : options.sum_over) {
    const auto column = open.header.find({name});
    if (!column) continue;
    summed_over.insert(name);
    open.split_by(*column, dimension_of(open.header.headings[*column]));
  }
}

void Collector::close() {
  OpenTable& open = table();
  const auto units = open.header.find({"units", "unit", "unitcode", "unitscode", "unitid", "measure", "uom"});
  // A "unit" that the rows are summed over is an area of management, or one of FLR's sexes.
  const bool is_summed_over =
      units && open.splits.contains(*units) && open.header.headings[*units].key != "unit";
  if (units && (!open.taken.contains(*units) || is_summed_over)) open.unread_units = units;
  Names& unused = sources.back().unused_columns;
  for (std::size_t column = 0; column < open.header.headings.size(); ++column) {
    if (open.taken.contains(column) || !open.holds_numbers(column)) continue;
    const std::string& name = open.header.headings[column].name;
    if (!name.empty()) {
      unused.push_back(name);
    } else if (!open.counts_rows(column)) {
      unused.push_back(fmt::format("column {}", column + 1));
    }
  }
  for (const auto& [name, is_understood] : open.is_understood) {
    if (!is_understood) unused.push_back(name);
  }
}

bool Collector::is_named(const Header& header, const std::string& role) const {
  return options.name.empty() ? named.has(role) : named.is_in(header, role);
}

std::optional<std::size_t> Collector::column(const std::string& role, const Names& names) {
  OpenTable& open = table();
  std::optional<std::size_t> found;
  if (is_named(open.header, role)) {
    found = named.columns(open.header, role).front();
  } else {
    found = open.header.find_one(names, role);
    // A column that the user gave one role does not also take the role that its name suggests.
    if (found && is_among(role_names(), role) && named.all_in(open.header).contains(*found)) found.reset();
  }
  if (!found) return std::nullopt;
  sources.back().columns[role] = open.header.headings[*found].name;
  open.taken.insert(*found);
  if (role == "year") open.year_column = found;
  // --sum-over on the year column adds up all the rows of a year, whatever their dates.
  if (role == "year" && open.splits.contains(*found)) {
    open.split_by(*found, Dimension::time);
    open.counts_each_row = true;
  }
  return found;
}

std::optional<std::size_t> Collector::take(const Names& names) {
  const auto found = table().header.find(names);
  if (found) table().taken.insert(*found);
  return found;
}

Assessment* Collector::assessment(const AssessmentId& id, const std::string& other_name) {
  std::string key = id.stock + '\n' + id.key + '\n' + id.year + '\n' + id.purpose + '\n' + id.component;
  // With --name, files are kept apart until join_files() has checked that each holds one stock.
  if (!options.name.empty()) key += '\n' + std::to_string(source_);
  const auto [entry, is_new] = by_id_.try_emplace(std::move(key), nullptr);
  if (!is_new) return entry->second;
  const std::string component_name = id.component.empty() ? "" : id.stock + ' ' + id.component;
  if (!id.component.empty()) components[id.stock].insert(id.component);
  const bool is_named_stock = id.stock == options.name;
  if (!is_named_stock && !selection.keeps({id.stock, other_name, component_name})) return nullptr;
  if (assessments.size() == limits::stocks) {
    throw input_error(
        "{}: there are over {} stocks and assessments, which is the limit. Choose some with {} or {}, or "
        "check "
        "that {} is the right column.",
        sources.back().path, with_commas(limits::stocks), option("--stock"), option("--where"),
        option("--column", "stock", placeholder("NAME")));
  }
  entry->second = &assessments.emplace_back(
      Assessment{.id = id, .group = other_name.empty() ? id.stock : other_name, .source = source_});
  return entry->second;
}

std::string Collector::default_name() const {
  if (!options.name.empty()) return options.name;
  const std::string& path = sources.back().path;
  std::filesystem::path name = std::filesystem::path(path).filename();
  if (folded(name.extension().string()) == ".gz") name = name.stem();
  return path == "standard input" ? "stock" : clean_text(name.stem().string());
}

bool Collector::add_year(Assessment& assessment, int year, std::size_t row) {
  if (year < options.from_year.value_or(year) || year > options.to_year.value_or(year)) {
    table().record(row, RowUse::deselected);
    return false;
  }
  assessment.first_year = std::min(assessment.first_year, year);
  assessment.last_year = std::max(assessment.last_year, year);
  return true;
}

const Description& Collector::describe(const Label& label) {
  const auto [entry, is_new] = descriptions_.try_emplace(label);
  if (is_new) entry->second = {label, meaning_of(label), descriptions_.size()};
  return entry->second;
}

Series& Collector::series(Assessment& assessment, const Description& description) {
  const auto [entry, is_new] = assessment.series.try_emplace(description.number);
  if (!is_new) return entry->second;
  if (assessment.series.size() > limits::labels) {
    throw input_error(
        "{}: {} has over {} descriptions and units, which is the limit. Rename the column that is taken for "
        "them.",
        table().source(), assessment.id.stock, limits::labels);
  }
  entry->second.description = &description;
  table().is_understood[description.label.name] |= description.meaning.is_usable;
  return entry->second;
}

Parts::Id Collector::part_of(std::size_t row, const Coordinate* further) {
  const OpenTable& open = table();
  if (open.splits.empty() && further == nullptr && !open.counts_each_row) return Parts::undivided;
  std::string cells =
      further == nullptr ? ""
                         : further->column + '\n' + further->value + '\n' + std::to_string(further->position);
  for (const auto& split : open.splits) cells.append(1, '\n').append(open.cell(row, split.first));
  const auto [entry, is_new] = parts_by_cells_.try_emplace(std::move(cells));
  if (!is_new) return entry->second;
  std::vector<Coordinate> coordinates;
  coordinates.reserve(open.splits.size());
  for (const auto& [column, split] : open.splits) {
    coordinates.push_back({.dimension = split,
                           .column = open.header.headings[column].name,
                           .value = std::string(open.cell(row, column)),
                           .is_date = column == open.year_column});
  }
  if (further != nullptr) coordinates.push_back(*further);
  return entry->second = parts.add(std::move(coordinates));
}

void Collector::add(Series& series, int year, std::size_t row, std::size_t column, Parts::Id part,
                    double share) {
  OpenTable& open = table();
  const std::string_view cell = open.cell(row, column);
  const bool is_covariate = series.description == nullptr;
  const int role = is_covariate ? Role::count : series.description->meaning.role;
  const auto add_blank = [&] {
    open.record(row, RowUse::no_value);
    if (Role::is_catch(role) && part != Parts::undivided) series.blanks.emplace_back(year, part);
  };
  if (open.is_blank(cell)) return add_blank();
  if (Role::is_catch(role) && is_confidential(cell)) {
    open.record(row, RowUse::no_value);
    series.has_confidential = true;
    return;
  }
  const bool is_percentage = open.is_percentage(row, column);
  if (is_percentage && (Role::is_rate(role) ||
                        (Role::is_size(role) && series.description->meaning.kind == BiomassKind::relative)))
    open.allow_percentages(column);
  // After a bad cell only the years are kept, since they are needed to choose between assessments.
  double value = 0;
  try {
    if (series.fault.empty()) value = checked_value(open, row, column, is_covariate);
  } catch (const InputError& error) {
    series.fault = message_of(error);
  }
  if (!present(value)) return add_blank();
  open.record(row, RowUse::not_chosen);
  series.readings.push_back({value * share, static_cast<std::int16_t>(year), is_percentage, source_,
                             static_cast<std::uint32_t>(row), part});
}

}  // namespace shoal
