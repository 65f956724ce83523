// Any bytes must give a value or an InputError. Any other exception, and any report of a sanitizer, is a
// finding. Each target includes this once, and defines `try_input`. scripts/fuzz runs them.
#pragma once

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "host/core/text.hpp"
#include "shoal/output.hpp"

void try_input(const std::string& bytes);

/// An input stands for several files when NULs divide it.
inline std::vector<std::string> parts_of(const std::string& bytes) {
  std::vector<std::string> parts;
  std::istringstream stream(bytes);
  for (std::string part; std::getline(stream, part, '\0');) parts.push_back(part);
  return parts;
}

/// For the readers that take a path. The file is in this process's own folder, under TMPDIR.
inline std::filesystem::path as_file(const std::string& name, const std::string& bytes) {
  const auto folder = std::filesystem::temp_directory_path() / fmt::format("shoal-fuzz-{}", getpid());
  std::filesystem::create_directories(folder);
  std::filesystem::remove(folder / name);
  std::ofstream(folder / name, std::ios::binary) << bytes;
  return folder / name;
}

inline void write_all(const std::vector<shoal::OutputFile>& files) {
  std::ostringstream out;
  for (const shoal::OutputFile& file : files) file.write(out);
}

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    try_input({reinterpret_cast<const char*>(data), size});
  } catch (const shoal::InputError&) {
    // A refusal is a right answer.
  }
  return 0;
}
