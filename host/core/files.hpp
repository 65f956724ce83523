#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>
#include <vector>

#include "shoal/error.hpp"

namespace shoal {

/// The bytes of a file, or of standard input for "-".
std::string read_bytes(const std::string& path);

/// `state` follows the limit in the message, as in " once unpacked".
InputError too_large(const std::string& source, std::string_view state);

/// XXH3-128, as xxh128sum prints it.
std::string hash_of(std::string_view bytes);

// The functions below throw std::system_error.

enum class LineEnds { as_stored, as_line_feeds };

/// With `as_line_feeds`, each CRLF is hashed as LF.
std::string hash_of_file(const std::filesystem::path& path, LineEnds line_ends = LineEnds::as_stored);

/// Whether anything has this name, even a broken symbolic link.
bool is_there(const std::filesystem::path& path);

/// The names of the folder's entries, sorted.
std::vector<std::string> names_in(const std::filesystem::path& folder);

/// Flushes the contents of a file, or the entries of a folder.
void flush_to_disk(const std::filesystem::path& path);

/// Writes the file and flushes it to the disk.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

/// Makes a hard link where the file system allows one, and otherwise a copy.
void duplicate_file(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace shoal
