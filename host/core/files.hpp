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

// These throw std::system_error.

std::string hash_of_file(const std::filesystem::path& path);

/// Whether anything has this name, even a link that leads nowhere.
bool is_there(const std::filesystem::path& path);

/// In order.
std::vector<std::string> names_in(const std::filesystem::path& folder);

/// Of a file, or of a folder's names.
void flush_to_disk(const std::filesystem::path& path);

/// It is on the disk when this returns.
void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write);

/// A hard link where the file system has them, and otherwise a copy.
void duplicate_file(const std::filesystem::path& from, const std::filesystem::path& to);

}  // namespace shoal
