#include "host/tables/workbook.hpp"

#include <zip.h>

#include <charconv>
#include <chrono>
#include <map>
#include <pugixml.hpp>
#include <utility>

#include "host/core/encoding.hpp"

namespace shoal {
namespace {

/// The name without its namespace prefix, which each program that writes workbooks chooses for itself.
std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

std::string_view attribute(pugi::xml_node element, std::string_view name) {
  return element.find_attribute([&](pugi::xml_attribute each) { return local_name(each.name()) == name; })
      .value();
}

/// The text of a cell (c) or a shared string (si). It is in a value (v) or a text (t), which may be inside an
/// inline string (is) and a run of formatted text (r). Formulas and phonetic guides are skipped.
std::string text_of(pugi::xml_node element, int levels = 3) {
  std::string text;
  for (const pugi::xml_node child : element.children()) {
    const std::string_view name = local_name(child.name());
    if ((name == "is" || name == "r") && levels > 1) text += text_of(child, levels - 1);
    if (name != "t" && name != "v") continue;
    text += child.value();
    for (const pugi::xml_node section : child.children()) text += section.value();
  }
  return text;
}

std::size_t whole_number(std::string_view text, std::size_t otherwise = 0) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

/// The column, counted from 1, of a cell reference such as "AB12".
std::size_t column_number(std::string_view reference) {
  std::size_t column = 0;
  for (const char letter : reference.substr(0, 3)) {
    if (letter >= 'A' && letter <= 'Z') column = column * 26 + (letter - 'A' + 1);
  }
  return column;
}

std::string date_text(const std::string& serial, bool from_1904) {
  const std::size_t days = whole_number(serial, SIZE_MAX);
  if (days > 2'900'000) return serial;
  // Excel wrongly treats 1900 as a leap year, so its serial numbers from 60 on are one too high.
  const std::chrono::sys_days origin =
      from_1904 ? std::chrono::year{1904} / 1 / 1 : std::chrono::year{1899} / 12 / (days < 60 ? 31 : 30);
  const std::chrono::year_month_day date = origin + std::chrono::days{days};
  return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

/// Throws std::bad_alloc if libzip ran out of memory, so that a valid file is not reported as damaged.
void check_memory(const zip_error_t* error) {
  constexpr int zlib_memory_error = -4;  // Z_MEM_ERROR
  const int code = zip_error_code_zip(error);
  const bool is_zlib_short = code == ZIP_ER_ZLIB && zip_error_code_system(error) == zlib_memory_error;
  if (code == ZIP_ER_MEMORY || is_zlib_short) throw std::bad_alloc();
}

InputError damaged(const std::string& source, std::string_view what) {
  return input_error(
      "{}: this is not a readable .xlsx workbook ({}). Unpack it if it is a zip archive, or save the "
      "table again as .xlsx or CSV.",
      source, what);
}

}  // namespace

Workbook::Workbook(std::string bytes, std::string source)
    : bytes_(std::move(bytes)), source_(std::move(source)) {
  zip_source_t* buffer = zip_source_buffer_create(bytes_.data(), bytes_.size(), 0, nullptr);
  if (buffer == nullptr) throw std::bad_alloc();
  zip_error_t error{};
  zip_t* archive = zip_open_from_source(buffer, ZIP_RDONLY, &error);
  if (archive == nullptr) {
    zip_source_free(buffer);
    check_memory(&error);
    throw damaged(source_, "it is damaged or cut short");
  }
  archive_.reset(archive, zip_discard);

  std::map<std::string, std::string, std::less<>> targets;
  for_each_node("xl/_rels/workbook.xml.rels", [&](std::string_view /*name*/, pugi::xml_node node) {
    const std::string target(attribute(node, "Target"));
    targets[std::string(attribute(node, "Id"))] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
  });

  for_each_node("xl/workbook.xml", [&](std::string_view name, pugi::xml_node node) {
    if (name == "workbookPr")
      counts_from_1904_ = attribute(node, "date1904") == "1" || attribute(node, "date1904") == "true";
    if (name != "sheet") return;
    names_.emplace_back(attribute(node, "name"));
    if (!is_utf8(names_.back())) throw damaged(source_, "xl/workbook.xml is damaged");
    parts_.push_back(targets[std::string(attribute(node, "id"))]);
  });
  if (names_.empty()) throw damaged(source_, "it has no worksheet");

  // These built-in number formats are dates that show the year.
  std::map<std::size_t, bool> shows_year{{14, true}, {15, true}, {17, true}, {22, true}};
  for_each_node("xl/styles.xml", [&](std::string_view name, pugi::xml_node node) {
    const std::size_t format = whole_number(attribute(node, "numFmtId"));
    if (name == "numFmt") shows_year[format] = contains(folded(attribute(node, "formatCode")), "yy");
    if (name == "xf" && local_name(node.parent().name()) == "cellXfs")
      date_styles_.push_back(shows_year[format]);
  });

  for_each_node("xl/sharedStrings.xml", [&](std::string_view name, pugi::xml_node node) {
    if (name == "si") shared_strings_.push_back(text_of(node));
  });
}

bool Workbook::for_each_node(const std::string& part, const Visitor& visit) const {
  zip_stat_t stat;
  if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stat) != 0) return false;
  if (stat.size > limits::file_bytes) {
    throw input_error(
        "{}: {} is over the limit of {} MiB once unpacked. Save only the sheet that you need, as CSV.",
        source_, part, limits::file_bytes >> 20U);
  }
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive_.get(), stat.index, 0), &zip_fclose);
  if (!file) {
    check_memory(zip_get_error(archive_.get()));
    throw damaged(source_, "it is encrypted or damaged");
  }
  // Asking for one byte more than the stated size makes libzip reach the end and test the checksum.
  const auto xml = std::make_unique_for_overwrite<char[]>(stat.size + 1);  // NOLINT(*-avoid-c-arrays)
  const zip_int64_t size = zip_fread(file.get(), xml.get(), stat.size + 1);
  const bool is_whole =
      size >= 0 && std::cmp_less_equal(size, stat.size) && zip_fread(file.get(), xml.get() + size, 1) == 0;
  check_memory(zip_file_get_error(file.get()));

  constexpr unsigned options =
      pugi::parse_default | pugi::parse_doctype | pugi::parse_ws_pcdata_single | pugi::parse_embed_pcdata;
  pugi::xml_document document;
  const pugi::xml_parse_result parsed = document.load_buffer_inplace(xml.get(), is_whole ? size : 0, options);
  if (parsed.status == pugi::status_out_of_memory) throw std::bad_alloc();
  // pugixml does not check UTF-8, and leaves a document type's entities unexpanded. No workbook has one.
  const auto is_invalid = [](pugi::xml_node node) {
    return node.type() == pugi::node_doctype || !is_utf8(node.value());
  };
  if (!parsed || !document.find_node(is_invalid).empty())
    throw damaged(source_, clean_text(part) + " is damaged");
  document.find_node([&](pugi::xml_node node) {
    visit(local_name(node.name()), node);
    return false;
  });
  return true;
}

std::string Workbook::cell_text(pugi::xml_node cell, const std::string& text) const {
  const std::string_view type = attribute(cell, "t");
  if (type == "b") return text == "0" ? "FALSE" : "TRUE";
  if (type == "s") {
    const std::size_t index = whole_number(text, SIZE_MAX);
    if (index >= shared_strings_.size()) throw damaged(source_, "a cell refers to text that is not there");
    return shared_strings_[index];
  }
  const std::size_t style = whole_number(attribute(cell, "s"));
  const bool is_date = (type.empty() || type == "n") && style < date_styles_.size() && date_styles_[style];
  return is_date ? date_text(text, counts_from_1904_) : text;
}

Sheet Workbook::sheet(std::size_t index) const {
  Sheet sheet;
  sheet.source = fmt::format("{}, sheet \"{}\"", source_, clean_text(names_[index]));
  std::size_t row = 0;
  const auto add_row = [&](std::string_view name, pugi::xml_node node) {
    if (name != "row") return;
    row = whole_number(attribute(node, "r"), row + 1);
    std::size_t column = 0;
    for (const pugi::xml_node cell : node.children()) {
      if (local_name(cell.name()) != "c") continue;
      column = std::max(column + 1, column_number(attribute(cell, "r")));
      const std::string text = text_of(cell);
      if (text.empty()) continue;
      while (sheet.open_width() + 1 < column) sheet.end_cell();
      sheet.append(cell_text(cell, text));
      sheet.end_cell();
    }
    sheet.end_row(static_cast<std::uint32_t>(row));
  };
  if (!for_each_node(parts_[index], add_row)) throw damaged(source_, "a worksheet is missing");
  return sheet;
}

}  // namespace shoal
