#pragma once

#include <filesystem>
#include <functional>
#include <ostream>
#include <string>
#include <string_view>

namespace shoal {

/// The bytes of a file, or of standard input for "-".
std::string read_bytes(const std::string& path);

/// Unpacks gzip; other bytes pass through. `source` names the file in errors.
std::string gunzip(std::string bytes, const std::string& source);

/// XXH3-128, as xxh128sum prints it.
std::string hash_of(std::string_view bytes);

/// The file is either replaced whole and on disk, or left as it was. Throws RunError.
void write_atomically(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

/// A file of configs/, compiled into the program.
std::string_view embedded_file(std::string_view name);

}  // namespace shoal
