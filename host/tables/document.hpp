#pragma once

#include <functional>
#include <memory>

#include "host/tables/sheet.hpp"
#include "shoal/table.hpp"

namespace shoal {

class Workbook;

/// A file of one or more sheets, in any supported compression, format and encoding, or a table in memory.
class Document {
 public:
  Document(const std::string& path, const ReadOptions& options);
  /// Reads a file's bytes that are already in memory.
  Document(const std::string& name, std::string bytes, const ReadOptions& options);

  explicit Document(const Table& table);

  static Document from(const TableSource& table, const ReadOptions& options);

  /// The sheet that --sheet names, or else the first that `suits`, or else the one with most numbers.
  /// Visible sheets come before hidden ones.
  [[nodiscard]] std::shared_ptr<Sheet> choose_sheet(const std::function<bool(const Sheet&)>& suits);

  /// The sheet that --sheet names, or else the first that has numbers, whatever else it holds.
  [[nodiscard]] std::shared_ptr<Sheet> peek();

  /// The list is empty unless the document is a workbook.
  [[nodiscard]] Names sheet_names() const;

  Source source;

 private:
  std::shared_ptr<Sheet> open(std::size_t index);
  [[nodiscard]] std::vector<std::size_t> visible_first() const;
  [[nodiscard]] std::size_t named_sheet() const;

  std::string wanted_sheet_;
  std::shared_ptr<Workbook> workbook_;
  std::vector<std::shared_ptr<Sheet>> sheets_;  ///< worksheets are parsed when first asked for
};

/// Adds a warning to the source: as plain text to `warnings`, and with its marks to `marked_warnings`.
void warn(Source& source, const std::string& marked_message);

/// The path of a file or the name of a table in memory, for use in messages.
std::string source_name(const TableSource& source);

// A Document reads its input with the functions below.

/// Unpacks gzip data, and returns any other bytes unchanged. `source` names the file in errors.
std::string gunzip(std::string bytes, const std::string& source);

/// Throws InputError if the first bytes show a kind of file that shoal does not read.
void refuse_foreign_format(std::string_view bytes, const std::string& name);

/// Throws InputError if the text is in a format that shoal knows of but does not read.
void refuse_foreign_text(std::string_view text, const std::string& name);

/// Throws InputError if what was decoded as text is not text.
void refuse_binary(std::string_view text, const std::string& name);

/// The cells that a file of the table would have. Numbers are written with all their digits, so none changes.
Sheet sheet_of(const Table& table);

std::string hash_of_cells(const Sheet& sheet);

}  // namespace shoal
