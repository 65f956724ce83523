// The XML in which assessments are uploaded to ICES's Stock Assessment Graphs. An element Assessment
// describes the stock, and holds an element Fish_Data for each year.
#include <algorithm>
#include <array>

#include "host/tables/programs/programs.hpp"
#include "host/tables/xml.hpp"

namespace shoal {
namespace {

/// The elements of Assessment that are repeated in each row. The download calls the first FishStock.
constexpr std::array stock_fields{"StockCode",
                                  "AssessmentYear",
                                  "Purpose",
                                  "AssessmentComponent",
                                  "StockSizeDescription",
                                  "StockSizeUnits",
                                  "CatchesLandingsUnits",
                                  "FishingPressureDescription",
                                  "FishingPressureUnits",
                                  "Bpa"};

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node child : parent.children()) {
    if (local_name(child.name()) == name) found.push_back(child);
  }
  return found;
}

class AssessmentReader {
 public:
  AssessmentReader(std::string_view text, const std::string& source) : text_(text) {
    sheet_.source = source;
    sheet_.format = "ICES XML";
  }

  Sheet read() && {
    const pugi::xml_node root = parse();
    const std::vector<pugi::xml_node> assessments =
        local_name(root.name()) == "Assessment" ? std::vector{root} : children_named(root, "Assessment");
    for (const pugi::xml_node assessment : assessments) name_columns(assessment);
    if (years_ == 0) {
      throw input_error(
          "{}: this is XML with the root \"{}\", and not an ICES Assessment with Fish_Data for each year. "
          "Open it in a spreadsheet, and save the table as CSV or .xlsx.",
          sheet_.source, shortened(root.name(), 40));
    }
    Names header(stock_fields.begin(), stock_fields.end());
    header.front() = "FishStock";
    header.insert(header.end(), yearly_fields_.begin(), yearly_fields_.end());
    sheet_.add_row(header, line_at(root.offset_debug()));
    for (const pugi::xml_node assessment : assessments) add_rows(assessment);
    return std::move(sheet_);
  }

 private:
  /// Offsets are asked for in order, so the text is scanned once.
  std::uint32_t line_at(std::ptrdiff_t offset) {
    const std::size_t end = std::min<std::size_t>(offset, text_.size());
    for (; counted_ < end; ++counted_) line_ += text_[counted_] == '\n' ? 1 : 0;
    return line_;
  }

  InputError error_at(pugi::xml_node node, std::string_view problem) {
    return input_error("{}, line {}: {}", sheet_.source, line_at(node.offset_debug()), problem);
  }

  pugi::xml_node parse() {
    if (text_.size() > limits::xml_bytes) {
      throw input_error("{}: the XML is over the limit of {} MiB. Give each assessment's own file.",
                        sheet_.source, limits::xml_bytes >> 20U);
    }
    // The text has been converted to UTF-8, whatever encoding it declares.
    const pugi::xml_parse_result parsed =
        document_.load_buffer(text_.data(), text_.size(), pugi::parse_default, pugi::encoding_utf8);
    if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
    if (parsed) return document_.document_element();
    throw input_error("{}, line {}: the XML is damaged or cut short ({}). Correct it, or download it again.",
                      sheet_.source, line_at(parsed.offset), parsed.description());
  }

  void name_columns(pugi::xml_node assessment) {
    for (const pugi::xml_node year : children_named(assessment, "Fish_Data")) {
      ++years_;
      for (const pugi::xml_node field : year.children()) {
        const std::string_view name = local_name(field.name());
        if (!name.empty() && !is_among(yearly_fields_, name)) yearly_fields_.emplace_back(name);
        if (yearly_fields_.size() <= limits::xml_fields && years_ <= limits::program_rows) continue;
        throw error_at(field, fmt::format("the file is over the limit of {} Fish_Data, with {} different "
                                          "elements. Give each assessment's own file.",
                                          with_commas(limits::program_rows), limits::xml_fields));
      }
    }
  }

  /// A character reference can stand for a code point that is not valid, which clean_text() replaces.
  static std::string value_of(pugi::xml_node element) { return clean_text(element.text().get()); }

  void add_rows(pugi::xml_node assessment) {
    constexpr std::size_t longest_field = 200;
    Names stock;
    for (const char* name : stock_fields) {
      const std::vector<pugi::xml_node> found = children_named(assessment, name);
      stock.push_back(found.empty() ? "" : value_of(found.front()));
      if (stock.back().size() > longest_field)
        throw error_at(found.front(), fmt::format("{} is over {} bytes. Shorten it.", name, longest_field));
    }
    if (stock.front().empty()) throw error_at(assessment, "the Assessment has no StockCode. Add one.");
    for (const pugi::xml_node year : children_named(assessment, "Fish_Data")) {
      if (year.first_child().empty()) continue;
      Names row = stock;
      row.resize(stock.size() + yearly_fields_.size());
      for (const pugi::xml_node field : year.children()) {
        const auto name = std::find(yearly_fields_.begin(), yearly_fields_.end(), local_name(field.name()));
        if (name == yearly_fields_.end()) continue;
        std::string& cell = row[stock.size() + (name - yearly_fields_.begin())];
        if (!cell.empty()) throw error_at(field, fmt::format("the year has a second {}. Remove one.", *name));
        cell = value_of(field);
      }
      sheet_.add_row(row, line_at(year.offset_debug()));
    }
  }

  std::string_view text_;
  pugi::xml_document document_;
  Sheet sheet_;
  Names yearly_fields_;
  std::size_t years_ = 0;
  std::size_t counted_ = 0;  ///< the bytes whose line ends `line_` has counted
  std::uint32_t line_ = 1;
};

}  // namespace

std::optional<Sheet> read_ices_xml(std::string_view text, const std::string& source) {
  const std::string_view start = trim(text.substr(0, 1000));
  const bool is_xml = start.starts_with("<?xml") || start.starts_with("<!--") ||
                      start.starts_with("<Assessment") ||
                      (start.starts_with('<') && (contains(start, "</") || contains(start, "xmlns")));
  if (!is_xml) return std::nullopt;
  return AssessmentReader(text, source).read();
}

}  // namespace shoal
