#include "host/stocks/layouts/row_owners.hpp"

#include <sstream>

namespace shoal {
namespace {

/// The stock in a RAM Legacy assessid, "assessor-stock-year-year-recorder"; the id itself if it is not one.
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
  const std::size_t first = end > 2 && is_listed(parts[1], "PAC NFLD MAR SG QUE CA SC") ? 2 : 1;
  return joined({&parts[first], &parts[end]}, "-");
}

}  // namespace

RowOwners::RowOwners(Collector& collector, const Names& stock_columns)
    : collector_(collector), table_(collector.table()) {
  const auto names = table_.stock_column = collector.column("stock", stock_columns);
  named_by_assessid_ = names && table_.header.headings[*names].key == "assessid";
  Names key_names{"assessmentkey", "assessmentid", "assessment"};
  if (!named_by_assessid_) key_names.emplace_back("assessid");
  id_columns_ = {names, collector.column("assessment", key_names), collector.take({"assessmentyear"}),
                 collector.take({"purpose"}), collector.take({"assessmentcomponent", "substock"})};
  for (auto& column : id_columns_) {
    // A column named in --sum-over does not also separate stocks or assessments.
    if (column && table_.splits.contains(*column)) column.reset();
  }
  if (id_columns_[component] == id_columns_[stock]) id_columns_[component].reset();
  for (const char* name : {"stocklong", "stockname", "commonname", "stockdescription"}) {
    const auto column = table_.header.find({name});
    if (!common_name_column_ && column != names) common_name_column_ = column;
  }
  for (const std::string& name : collector.options.attributes) {
    if (const auto column = collector.column(name, {name})) attributes_[name] = *column;
  }
  for (const std::string& name : collector.options.covariates) {
    if (const auto column = collector.column(name, {name})) covariates_[name] = *column;
  }
}

void RowOwners::name_stock(std::string name) {
  if (name == stock_name_) return;
  stock_name_ = std::move(name);
  known_ids_.clear();
  index_of_id_.clear();
}

std::vector<std::size_t> RowOwners::covariate_columns() const {
  std::vector<std::size_t> columns;
  columns.reserve(covariates_.size());
  for (const auto& covariate : covariates_) columns.push_back(covariate.second);
  return columns;
}

RowOwners::IdCells RowOwners::id_cells(std::size_t row) {
  IdCells cells;
  for (std::size_t part = 0; part < id_parts; ++part) {
    if (const auto column = id_columns_[part]) cells[part] = table_.cell(row, *column);
  }
  const std::optional<std::size_t> stock_column = id_columns_[stock];
  if (!stock_column || !cells[stock].empty()) return cells;
  if (known_ids_.empty())
    throw table_.error(row, *stock_column, "gives no stock. Fill in the name, or remove the column.");
  if (!std::exchange(filled_down_, true))
    table_.warn("from " + table_.line_name(row) + " on, a row with no stock name was given the one above it");
  cells[stock] = known_ids_[last_].cells[stock];
  return cells;
}

Assessment* RowOwners::assessment_of(const IdCells& cells) {
  const auto text = [&](IdPart part) { return table_.is_blank(cells[part]) ? "" : clean_text(cells[part]); };
  AssessmentId id{
      .key = text(key), .year = text(year_assessed), .purpose = text(purpose), .component = text(component)};
  if (const auto year = id.year.empty() ? std::nullopt : parse_year(id.year)) id.year = std::to_string(*year);
  if (id_columns_[stock]) {
    id.stock = unguarded(clean_text(cells[stock]));
    if (!stock_name_.empty()) id.component = stock_name_;
  } else {
    id.stock = stock_name_.empty() ? collector_.default_name() : stock_name_;
  }
  return collector_.assessment(id, named_by_assessid_ ? stock_of_assessid(id.stock) : "");
}

void RowOwners::look_up(std::size_t row) {
  const IdCells cells = id_cells(row);
  // To avoid hashing, try the previous id (rows sorted by stock) and the one after it (rows sorted by year).
  const auto is_at = [&](std::size_t index) {
    return index < known_ids_.size() && known_ids_[index].cells == cells;
  };
  if (is_at(last_ + 1)) {
    ++last_;
  } else if (!is_at(last_)) {
    std::string id;
    for (const std::string_view cell : cells) id.append(cell).append(1, '\n');
    const auto [entry, is_new] = index_of_id_.try_emplace(std::move(id), known_ids_.size());
    if (is_new) known_ids_.push_back({cells, assessment_of(cells)});
    last_ = entry->second;
  }
  current_ = known_ids_[last_].assessment;
  if (current_ == nullptr) table_.record(row, RowUse::deselected);
  if (common_name_column_ && current_ != nullptr) take_common_name(row);
}

void RowOwners::take_common_name(std::size_t row) {
  // --name may join several stocks of the file, and then the name of one would mislead.
  if (!current_->common_name.empty() || !collector_.options.name.empty()) return;
  current_->common_name = unguarded(table_.text(row, common_name_column_));
}

void RowOwners::take_attributes(std::size_t row) {
  for (const auto& [name, column] : attributes_) {
    const std::string value = table_.text(row, column);
    if (value.empty()) continue;
    const auto [kept, is_new] = current_->attributes.try_emplace(name, value);
    if (is_new || kept->second == value || folded(kept->second) == folded(value)) continue;
    current_->fail(table_.error(row, column,
                                fmt::format("differs from \"{}\" in an earlier row of {}. This column needs "
                                            "one value for each stock.",
                                            kept->second, current_->id.stock)));
  }
}

Assessment* RowOwners::owner(std::size_t row) {
  look_up(row);
  if (current_ != nullptr) take_attributes(row);
  return current_;
}

Assessment* RowOwners::owner(std::size_t row, int year) {
  look_up(row);
  if (current_ == nullptr) return nullptr;
  if (year == no_year) {
    table_.record(row, RowUse::no_year);
    current_->fail(table_.year_error(row, dated_ ? dated_->years : table_.year_column.value_or(0)));
    return nullptr;
  }
  const Era era = eras_.of(row, year);
  if (era == Era::equilibrium) {
    table_.record(row, RowUse::equilibrium);
    current_->note("the rows VIRG and INIT are equilibria, not years, and were left out");
    return nullptr;
  }
  if (era == Era::forecast)
    current_->first_forecast = std::min(current_->first_forecast.value_or(year), year);
  if (era == Era::forecast && collector_.options.drop_forecast) {
    table_.record(row, RowUse::forecast);
    return nullptr;
  }
  if (!collector_.add_year(*current_, year, row)) return nullptr;
  take_attributes(row);
  for (const auto& [name, column] : covariates_) {
    if (!dated_ || std::find(dated_->values.begin(), dated_->values.end(), column) != dated_->values.end())
      collector_.add(current_->covariates[name], year, row, column, collector_.part_of(row));
  }
  return current_;
}

}  // namespace shoal
