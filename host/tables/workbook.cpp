#include "host/tables/workbook.hpp"

#include <zip.h>

#include <map>
#include <utility>

#include "host/core/encoding.hpp"
#include "host/tables/workbook_xml.hpp"

namespace shoal {
namespace {

/// A number format without its literal text, which is in quotes or after a backslash.
std::string without_literals(std::string_view format) {
  std::string codes;
  bool is_quoted = false;
  for (std::size_t i = 0; i < format.size(); ++i) {
    if (format[i] == '"') is_quoted = !is_quoted;
    if (!is_quoted && format[i] == '\\') {
      ++i;
    } else if (!is_quoted) {
      codes += format[i];
    }
  }
  return codes;
}

/// Throws std::bad_alloc if libzip ran out of memory, so that a valid file is not reported as damaged.
void check_memory(const zip_error_t* error) {
  constexpr int zlib_memory_error = -4;  // Z_MEM_ERROR
  const int code = zip_error_code_zip(error);
  const bool is_zlib_short = code == ZIP_ER_ZLIB && zip_error_code_system(error) == zlib_memory_error;
  if (code == ZIP_ER_MEMORY || is_zlib_short) throw std::bad_alloc();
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
    throw damaged_workbook(source_, "it is damaged or cut short");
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
    names_.push_back(unescaped(attribute(node, "name")));
    hidden_.push_back(attribute(node, "state") == "hidden" || attribute(node, "state") == "veryHidden");
    if (!is_utf8(names_.back())) throw damaged_workbook(source_, "xl/workbook.xml is damaged");
    parts_.push_back(targets[std::string(attribute(node, "id"))]);
  });
  if (names_.empty()) throw damaged_workbook(source_, "it has no worksheet");

  read_styles();
  for_each_node("xl/sharedStrings.xml", [&](std::string_view name, pugi::xml_node node) {
    if (name == "si") shared_strings_.push_back(unescaped(text_of(node)));
  });
}

void Workbook::read_styles() {
  // These built-in number formats are percentages, and dates that show the year.
  std::map<std::size_t, Shown> formats{{9, Shown::percent}, {10, Shown::percent}, {14, Shown::date},
                                       {15, Shown::date},   {17, Shown::date},    {22, Shown::date}};
  for_each_node("xl/styles.xml", [&](std::string_view name, pugi::xml_node node) {
    const std::size_t format = whole_number(attribute(node, "numFmtId"));
    if (name == "numFmt") {
      const std::string codes = folded(without_literals(attribute(node, "formatCode")));
      formats[format] = contains(codes, "%") ? Shown::percent : Shown::plain;
      if (contains(codes, "yy")) formats[format] = Shown::date;
    }
    if (name == "xf" && local_name(node.parent().name()) == "cellXfs") styles_.push_back(formats[format]);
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
    throw damaged_workbook(source_, "it is encrypted or damaged");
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
    throw damaged_workbook(source_, clean_text(part) + " is damaged");
  document.find_node([&](pugi::xml_node node) {
    visit(local_name(node.name()), node);
    return false;
  });
  return true;
}

}  // namespace shoal
