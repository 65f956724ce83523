#pragma once

#include <functional>
#include <ostream>
#include <string>

#include "host/io/json.hpp"

namespace shoal {

/// One field. Text that a spreadsheet would run as a formula gets a leading apostrophe; a list is joined by
/// ";".
std::string csv_field(const Json& value);

/// Undoes that apostrophe.
std::string unguarded(std::string text);

/// A list of objects as a table. The columns are their keys, in the order first met.
void write_csv(std::ostream& out, const Json& rows);

/// A file for an output folder. It is written straight to the stream, so that a long table needs no memory.
struct OutputFile {
  std::string name;
  std::function<void(std::ostream&)> write;  ///< empty if there is nothing to write
};

OutputFile csv_file(std::string name, Json rows);
OutputFile text_file(std::string name, std::string content);

}  // namespace shoal
