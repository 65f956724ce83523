#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>
#include <string>
#include <string_view>

#include "shoal/error.hpp"

namespace shoal {

/// The bytes of a file, or of standard input for "-".
std::string read_bytes(const std::string& path);

/// `state` follows the limit in the message, as in " once unpacked".
InputError too_large(const std::string& source, std::string_view state);

/// XXH3-128, as xxh128sum prints it.
std::string hash_of(std::string_view bytes);

/// The file is either replaced whole and on disk, or left as it was. Throws RunError.
void write_atomically(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);
void write_atomically(const std::filesystem::path& path, std::string_view bytes);

}  // namespace shoal
