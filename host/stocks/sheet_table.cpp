#include "host/stocks/sheet_table.hpp"

#include <algorithm>

namespace shoal {

SheetTable::SheetTable(std::shared_ptr<Sheet> sheet, Header names, const ReadOptions& options, Source& source)
    : header(std::move(names)),
      sheet_(std::move(sheet)),
      decimals_(header.headings.size()),
      source_(&source) {
  for (const std::string& spelling : options.missing) missing_.emplace_back(trim(spelling));
  is_decimal_given_ = !options.decimal.empty();
  if (is_decimal_given_) {
    const bool comma = options.decimal == "comma" || options.decimal == ",";
    if (!comma && options.decimal != "point" && options.decimal != ".") {
      throw input_error(R"({} is neither "point" nor "comma".)", given_option("--decimal", options.decimal));
    }
    std::fill(decimals_.begin(), decimals_.end(), comma ? Decimal::comma : Decimal::point);
  }
  for (const std::size_t column : sheet_->numeric_columns) decimals_.at(column) = Decimal::point;
  for (const std::string& warning : sheet_->warnings) warn(warning);
  const std::size_t header_row = header.row();
  uses_.assign(header_row, RowUse::title);
  uses_.push_back(RowUse::not_a_row);
  uses_.resize(sheet_->rows());
  for (std::size_t row = header_row + 1; row < sheet_->rows(); ++row) {
    bool repeats_header = true;
    for (std::size_t column = 0; repeats_header && column < header.headings.size(); ++column) {
      repeats_header = sheet_->cell(row, column) == sheet_->cell(header_row, column);
    }
    if (repeats_header) uses_[row] = RowUse::heading;
    if (!repeats_header) rows_.push_back(static_cast<std::uint32_t>(row));
  }
  if (sheet_->delimiter != 0) {
    unwrap_quoted_lines();
    detect_row_names();
    rejoin_split_fields();
  }
}

SheetTable SheetTable::open(Document& document, const std::vector<Names>& needed, const ReadOptions& options,
                            std::string_view what) {
  const HeaderTest test = [&](const Header& header) {
    return std::all_of(needed.begin(), needed.end(), [&](const Names& names) { return header.has(names); });
  };
  const auto sheet =
      document.choose_sheet([&](const Sheet& each) { return find_header(each, test).has_value(); });
  const auto names = find_header(*sheet, test);
  if (!names) {
    Names wanted;
    for (const Names& choices : needed) wanted.push_back(choices.front());
    throw input_error("{}: this is not {}, which needs the columns {}. It has: {}.", sheet->source, what,
                      listing(wanted, 20),
                      sheet->rows() == 0 ? "nothing" : listing(likeliest_header(*sheet).names()));
  }
  SheetTable table(sheet, *names, options, document.source);
  // A footer is a last row with only its first cell filled.
  while (table.header.headings.size() > 1 && !table.rows_.empty() && sheet->width(table.rows_.back()) == 1) {
    table.refuse_undivided_row(table.rows() - 1);
    table.warn("skipped as a note: " + table.line_name(table.rows() - 1));
    table.rows_.pop_back();
  }
  for (std::size_t row = 0; row < table.rows(); ++row) table.check_width(row);
  if (table.rows() == 0)
    throw input_error("{}: there are no rows under the column names.", table.header.place());
  return table;
}

void SheetTable::check_width(std::size_t row) const {
  const std::size_t width = header.headings.size() + shift_;
  if (sheet_->delimiter == 0 || sheet_->width(rows_[row]) <= width || sheet_->used_width(rows_[row]) <= width)
    return;
  throw input_error(
      "{}, {}: the row has {} fields under {} column names, ending in \"{}\". Put quotes round any "
      "text or number that holds the separator, or give the right {}.",
      source(), line_name(row), sheet_->used_width(rows_[row]), header.headings.size(),
      shortened(clean_text(sheet_->cell(rows_[row], sheet_->used_width(rows_[row]) - 1)), 40),
      option("--delimiter"));
}

std::string SheetTable::text(std::size_t row, std::optional<std::size_t> column) const {
  return !column || is_blank(cell(row, *column)) ? "" : clean_text(cell(row, *column));
}

std::size_t SheetTable::column(const std::string& name, std::string_view remedy) const {
  if (const auto found = header.find({name})) return *found;
  throw input_error("{}: there is no column \"{}\"; the nearest is \"{}\". {}", header.place(), name,
                    nearest(name, header.names()), remedy);
}

bool SheetTable::holds_numbers(std::size_t column) const {
  constexpr std::size_t sample = 50;
  std::size_t values = 0;
  std::size_t numbers = 0;
  for (std::size_t row = 0; row < rows() && values < sample; ++row) {
    const std::string_view value = cell(row, column);
    if (is_blank(value) || is_confidential(value)) continue;
    ++values;
    numbers += is_number(value) ? 1 : 0;
  }
  return numbers > 0 && 2 * numbers >= values;
}

bool SheetTable::counts_rows(std::size_t column) const {
  constexpr std::size_t least_rows = 4;
  if (rows() < least_rows) return false;
  const std::size_t first = cell(0, column) == "0" ? 0 : 1;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (cell(row, column) != std::to_string(first + row)) return false;
  }
  return true;
}

Names SheetTable::unused_number_columns(const std::set<std::size_t>& used) const {
  Names unused;
  for (std::size_t i = 0; i < header.headings.size(); ++i) {
    if (!used.contains(i) && holds_numbers(i) && !counts_rows(i)) unused.push_back(header.headings[i].name);
  }
  return unused;
}

InputError SheetTable::error(std::size_t row, std::size_t column, std::string_view problem) const {
  return input_error("{}, {}, column \"{}\": \"{}\" {}", source(), line_name(row),
                     header.headings[column].name, shortened(clean_text(cell(row, column)), 60), problem);
}

void SheetTable::keep_rows(RowUse reason, const std::function<bool(std::size_t)>& keep) {
  std::vector<std::uint32_t> kept;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (keep(row)) {
      kept.push_back(rows_[row]);
    } else if (uses_[rows_[row]] == RowUse::unread) {
      record(row, reason);
    }
  }
  rows_ = std::move(kept);
}

void SheetTable::account_for_rows() {
  std::vector<std::uint32_t> unread;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (uses_[rows_[row]] != RowUse::unread) continue;
    const auto has_value = [&](std::size_t column) {
      return !is_blank(cell(row, column)) && is_number(cell(row, column));
    };
    // Looking only within the row keeps the time in proportion to the file's size.
    if (std::any_of(value_columns_.begin(), value_columns_.lower_bound(sheet_->width(rows_[row])),
                    has_value)) {
      unread.push_back(line(row));
    } else {
      record(row, RowUse::no_value);
    }
  }
  if (!unread.empty()) warn(fmt::format("the values on {} were not read", list_lines(*sheet_, unread)));
  count_rows(*sheet_, uses_, *source_);
}

std::string SheetTable::heading_between(std::size_t first, std::size_t second) const {
  const auto [from, to] = std::minmax({line(first), line(second)});
  for (std::size_t row = 0; row < uses_.size(); ++row) {
    const bool is_heading = uses_[row] == RowUse::heading || uses_[row] == RowUse::note;
    if (is_heading && sheet_->line(row) > from && sheet_->line(row) < to) return sheet_->line_name(row);
  }
  return "";
}

std::string correct_or_declare_missing(std::string_view cell) {
  constexpr std::size_t longest_code = 60;
  if (cell.size() > longest_code || cell != clean_text(cell)) return "Correct it, or empty the cell.";
  return fmt::format("Correct it, or if it means that the value is missing, {} says so.",
                     option("--missing", cell));
}

}  // namespace shoal
