#include "host/core/files.hpp"

#include <fcntl.h>
#include <unistd.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <cstring>
#include <fstream>
#include <memory>

#include "host/core/limits.hpp"
#include "host/core/text.hpp"

namespace shoal {
namespace {

constexpr std::size_t step_bytes = 1U << 16U;

bool flush_to_disk(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY);
  if (descriptor < 0) return false;
  const bool flushed = fsync(descriptor) == 0 || errno == EINVAL;  // Some file systems have no fsync.
  close(descriptor);
  return flushed;
}

}  // namespace

InputError too_large(const std::string& source, std::string_view state) {
  return input_error(
      "{}: the file is over the limit of {} MiB{}. Export only the stocks and columns that you need.", source,
      limits::file_bytes >> 20U, state);
}

std::string read_bytes(const std::string& path) {
  std::string bytes;
  std::error_code error;
  if (path != "-" && std::filesystem::is_directory(path, error)) {
    throw input_error("{}: this is a folder. Name a file in it.", path);
  }
  if (path != "-" && std::filesystem::is_regular_file(path, error)) {
    const std::uintmax_t size = std::filesystem::file_size(path, error);
    if (size > limits::file_bytes) throw too_large(path, "");
    bytes.reserve(size);
  }
  const auto close_file = [](std::FILE* file) { return file == stdin ? 0 : std::fclose(file); };
  const std::unique_ptr<std::FILE, decltype(close_file)> file(path == "-" ? stdin
                                                                          : std::fopen(path.c_str(), "rb"));
  if (!file) throw input_error("{}: cannot open the file: {}. Check the path.", path, std::strerror(errno));
  std::string buffer(step_bytes, '\0');
  while (const std::size_t count = std::fread(buffer.data(), 1, step_bytes, file.get())) {
    if (bytes.size() + count > limits::file_bytes) throw too_large(path, "");
    bytes.append(buffer, 0, count);
  }
  if (std::ferror(file.get()) != 0)
    throw input_error("{}: cannot read the file: {}.", path, std::strerror(errno));
  return bytes;
}

std::string hash_of(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return fmt::format("{:016x}{:016x}", hash.high64, hash.low64);
}

void write_atomically(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write) {
  const std::filesystem::path partial = path.string() + ".partial";
  std::ofstream out(partial, std::ios::binary);
  if (out) write(out);
  out.close();
  if (out.fail() || !flush_to_disk(partial) || std::rename(partial.c_str(), path.c_str()) != 0) {
    const std::string cause = std::strerror(errno);
    std::remove(partial.c_str());
    throw RunError(fmt::format("cannot write {}: {}.", path.string(), cause));
  }
}

void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
  write_atomically(path, [&](std::ostream& out) { out << bytes; });
}

}  // namespace shoal
