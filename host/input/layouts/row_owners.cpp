#include <filesystem>

#include "host/input/layouts/layouts.hpp"

namespace shoal {
namespace {

/// For a table of one stock with no stock column.
std::string name_from_path(const std::string& path) {
  std::filesystem::path name = std::filesystem::path(path).filename();
  if (folded(name.extension().string()) == ".gz") name = name.stem();
  return path == "standard input" ? "stock" : clean_text(name.stem().string());
}

}  // namespace

const Names& year_names() {
  static const Names names{"year",         "years", "yr",     "tsyear", "fishingyear",
                           "calendaryear", "date",  "season", "time"};
  return names;
}

const Names& stock_names() {
  static const Names names{"stock",     "fishstock",  "stockkeylabel", "stockname",  "stockid",
                           "stockcode", "assessid",   "stocklong",     "population", "name",
                           "species",   "commonname", "scientificname"};
  return names;
}

RowOwners::RowOwners(SheetTable& table, Collector& collector) : table_(table), collector_(collector) {
  const Header& header = table.header;
  const auto stock = collector.column(header, "stock", stock_names());
  named_by_assessid_ = stock && header.headings[*stock].key == "assessid";
  Names key_names{"assessmentkey", "assessmentid", "assessment"};
  if (!named_by_assessid_) key_names.emplace_back("assessid");
  id_columns_ = {stock, collector.column(header, "assessment", key_names), header.find({"assessmentyear"}),
                 header.find({"purpose"})};
  for (const std::string& name : collector.options.attributes) {
    if (const auto column = collector.column(header, name, {name})) attributes_[name] = *column;
  }
  for (const std::string& name : collector.options.covariates) {
    if (const auto column = collector.column(header, name, {name})) covariates_[name] = *column;
  }
}

std::vector<std::size_t> RowOwners::covariate_columns() const {
  std::vector<std::size_t> columns;
  for (const auto& covariate : covariates_) columns.push_back(covariate.second);
  return columns;
}

void RowOwners::look_up(std::size_t row) {
  std::array<std::string_view, 4> id;
  for (std::size_t part = 0; part < id.size(); ++part) {
    if (const auto column = id_columns_[part]) id[part] = table_.cell(row, *column);
  }
  const std::optional<std::size_t> stock_column = id_columns_[0];
  if (stock_column && id[0].empty()) {
    if (!started_)
      throw table_.error(row, *stock_column, "gives no stock. Fill in the name, or remove the column.");
    if (!std::exchange(filled_down_, true)) {
      table_.warn(fmt::format("from line {} on, a row with no stock name was given the one above it",
                              table_.line(row)));
    }
    id[0] = last_id_[0];
  }
  if (std::exchange(started_, true) && id == last_id_) return;
  last_id_ = id;
  const std::string stock = stock_column ? clean_text(id[0]) : name_from_path(collector_.sources.back().path);
  const std::string group = named_by_assessid_ ? stock_of_assessid(stock) : stock;
  const auto year = parse_year(id[2]);
  current_ = collector_.assessment(
      {stock, table_.text(row, id_columns_[1]),
       year ? std::to_string(*year) : table_.text(row, id_columns_[2]), table_.text(row, id_columns_[3])},
      group);
  if (current_ != nullptr) current_->group = group;
}

Assessment* RowOwners::owner(std::size_t row, int year) {
  look_up(row);
  if (current_ == nullptr || !collector_.add_year(*current_, year)) return nullptr;
  for (const auto& [name, column] : attributes_) {
    const std::string value = table_.text(row, column);
    if (value.empty()) continue;
    const auto [kept, is_new] = current_->attributes.try_emplace(name, value);
    if (!is_new && folded(kept->second) != folded(value)) {
      throw table_.error(row, column,
                         fmt::format("differs from \"{}\" in an earlier row of {}. This column needs one "
                                     "value for each stock.",
                                     kept->second, current_->id.stock));
    }
  }
  for (const auto& [name, column] : covariates_) {
    Quantity& covariate = current_->covariates[name];
    covariate.label = name;
    collector_.add(covariate, year, table_, row, column, true);
  }
  return current_;
}

}  // namespace shoal
