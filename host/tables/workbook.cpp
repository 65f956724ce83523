#include "host/tables/workbook.hpp"

#include <expat.h>
#include <zip.h>

#include <charconv>
#include <chrono>
#include <map>

namespace shoal {

/// Receives the elements of one part by their local names. Text is gathered inside <t> and <v>.
class XmlHandler {
 public:
  std::function<void(std::string_view)> opened = [](std::string_view /*name*/) {};
  std::function<void(std::string_view)> closed = [](std::string_view /*name*/) {};
  std::string text;

  /// Of the element being opened.
  [[nodiscard]] std::string_view attribute(std::string_view name) const {
    for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
      if (local(pair[0]) == name) return pair[1];
    }
    return {};
  }

  void attach(XML_Parser parser) {
    parser_ = parser;
    XML_SetUserData(parser, this);
    XML_SetElementHandler(parser, on_open, on_close);
    XML_SetCharacterDataHandler(parser, on_text);
    // No workbook has a document type, and refusing one rules out entity expansion.
    XML_SetStartDoctypeDeclHandler(parser, [](void* self, const char*, const char*, const char*, int) {
      XML_StopParser(static_cast<XmlHandler*>(self)->parser_, XML_FALSE);
    });
  }

  void rethrow() const {
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  static std::string_view local(std::string_view name) { return name.substr(name.find(':') + 1); }

  /// Exceptions must not pass through Expat's C frames.
  template <class Action>
  static void guarded(void* pointer, Action action) {
    auto& self = *static_cast<XmlHandler*>(pointer);
    try {
      if (!self.failure_) action(self);
    } catch (...) {
      self.failure_ = std::current_exception();
      XML_StopParser(self.parser_, XML_FALSE);
    }
  }

  static void on_open(void* pointer, const char* qualified, const char** attributes) {
    guarded(pointer, [&](XmlHandler& self) {
      const std::string_view name = local(qualified);
      self.attributes_ = attributes;
      self.phonetic_ = self.phonetic_ || name == "rPh";
      self.gathering_ = (name == "t" || name == "v") && !self.phonetic_;
      self.opened(name);
    });
  }

  static void on_close(void* pointer, const char* qualified) {
    guarded(pointer, [&](XmlHandler& self) {
      self.gathering_ = false;
      self.phonetic_ = self.phonetic_ && local(qualified) != "rPh";
      self.closed(local(qualified));
    });
  }

  static void on_text(void* pointer, const char* part, int length) {
    guarded(pointer, [&](XmlHandler& self) {
      if (self.gathering_) self.text.append(part, length);
    });
  }

  XML_Parser parser_ = nullptr;
  const char** attributes_ = nullptr;
  bool gathering_ = false;
  bool phonetic_ = false;
  std::exception_ptr failure_;
};

namespace {

std::size_t whole_number(std::string_view text, std::size_t otherwise = 0) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

/// From a reference such as "AB12".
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
  // Excel counts a 29 February 1900 that never was.
  const std::chrono::sys_days origin =
      from_1904 ? std::chrono::year{1904} / 1 / 1 : std::chrono::year{1899} / 12 / (days < 60 ? 31 : 30);
  const std::chrono::year_month_day date = origin + std::chrono::days{days};
  return fmt::format("{}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

/// A sound file must not be called damaged because the memory to unpack it ran out.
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
  XmlHandler xml;
  xml.opened = [&](std::string_view /*name*/) {
    const std::string target(xml.attribute("Target"));
    targets[std::string(xml.attribute("Id"))] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
  };
  parse("xl/_rels/workbook.xml.rels", xml);

  xml.opened = [&](std::string_view name) {
    if (name == "workbookPr")
      counts_from_1904_ = xml.attribute("date1904") == "1" || xml.attribute("date1904") == "true";
    if (name != "sheet") return;
    names_.emplace_back(xml.attribute("name"));
    parts_.push_back(targets[std::string(xml.attribute("id"))]);
  };
  if (!parse("xl/workbook.xml", xml) || names_.empty()) throw damaged(source_, "it has no worksheet");

  std::map<std::size_t, bool> shows_year{{14, true}, {15, true}, {17, true}, {22, true}};
  bool in_cell_styles = false;
  xml.opened = [&](std::string_view name) {
    const std::size_t format = whole_number(xml.attribute("numFmtId"));
    if (name == "numFmt") shows_year[format] = contains(folded(xml.attribute("formatCode")), "yy");
    if (name == "xf" && in_cell_styles) date_styles_.push_back(shows_year[format]);
    if (name.ends_with("Xfs") || name == "cellStyles") in_cell_styles = name == "cellXfs";
  };
  parse("xl/styles.xml", xml);

  xml.opened = [](std::string_view /*name*/) {};
  xml.closed = [&](std::string_view name) {
    if (name == "si") shared_strings_.push_back(std::exchange(xml.text, {}));
  };
  xml.text.clear();
  parse("xl/sharedStrings.xml", xml);
}

bool Workbook::parse(const std::string& part, XmlHandler& handler) const {
  zip_stat_t stat;
  if (zip_stat(archive_.get(), part.c_str(), ZIP_FL_NOCASE, &stat) != 0) return false;
  if (stat.size > limits::file_bytes) {
    throw input_error(
        "{}: {} is over the limit of {} MiB once unpacked. Save only the sheet that you need, as CSV.",
        source_, part, limits::file_bytes >> 20U);
  }
  const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
      zip_fopen_index(archive_.get(), stat.index, 0), &zip_fclose);
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(XML_ParserCreate(nullptr),
                                                                            &XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  if (!file) {
    check_memory(zip_get_error(archive_.get()));
    throw damaged(source_, "it is encrypted or damaged");
  }
  handler.attach(parser.get());
  std::string piece(1U << 18U, '\0');
  std::size_t total = 0;
  for (zip_int64_t count = 1; count > 0;) {
    count = zip_fread(file.get(), piece.data(), piece.size());
    total += std::max<zip_int64_t>(count, 0);
    const bool parsed =
        count >= 0 && total <= stat.size &&
        XML_Parse(parser.get(), piece.data(), static_cast<int>(count), count == 0 ? 1 : 0) == XML_STATUS_OK;
    handler.rethrow();
    if (parsed) continue;
    if (XML_GetErrorCode(parser.get()) == XML_ERROR_NO_MEMORY) throw std::bad_alloc();
    check_memory(zip_file_get_error(file.get()));
    throw damaged(source_, clean_text(part) + " is damaged");
  }
  return true;
}

Sheet Workbook::sheet(std::size_t index) const {
  Sheet sheet;
  sheet.source = fmt::format("{}, sheet \"{}\"", source_, clean_text(names_[index]));
  std::size_t row = 0;
  std::size_t column = 0;  // from 1
  bool shared = false;
  bool date = false;
  bool logical = false;
  XmlHandler xml;
  xml.opened = [&](std::string_view name) {
    if (name == "row") {
      row = whole_number(xml.attribute("r"), row + 1);
      column = 0;
    } else if (name == "c") {
      const std::string_view type = xml.attribute("t");
      const std::size_t style = whole_number(xml.attribute("s"));
      column = std::max(column + 1, column_number(xml.attribute("r")));
      shared = type == "s";
      logical = type == "b";
      date = (type.empty() || type == "n") && style < date_styles_.size() && date_styles_[style];
      xml.text.clear();
    }
  };
  xml.closed = [&](std::string_view name) {
    if (name == "row") sheet.end_row(static_cast<std::uint32_t>(row));
    if (name != "c" || xml.text.empty()) return;
    while (sheet.open_width() + 1 < column) sheet.end_cell();
    if (shared) {
      const std::size_t string = whole_number(xml.text, SIZE_MAX);
      if (string >= shared_strings_.size()) throw damaged(source_, "a cell refers to text that is not there");
      sheet.append(shared_strings_[string]);
    } else if (logical) {
      sheet.append(xml.text == "0" ? "FALSE" : "TRUE");
    } else {
      sheet.append(date ? date_text(xml.text, counts_from_1904_) : xml.text);
    }
    sheet.end_cell();
  };
  if (!parse(parts_[index], xml)) throw damaged(source_, "a worksheet is missing");
  return sheet;
}

}  // namespace shoal
