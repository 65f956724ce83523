#include "host/core/files.hpp"

#include <fcntl.h>
#include <unistd.h>
#define XXH_INLINE_ALL
#include <xxhash.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <memory>

#include "host/core/limits.hpp"
#include "host/core/message.hpp"

namespace shoal {
namespace {

constexpr std::size_t step_bytes = 1U << 16U;

std::system_error last_failure() { return {errno, std::generic_category()}; }

std::string hash_text(XXH128_hash_t hash) { return fmt::format("{:016x}{:016x}", hash.high64, hash.low64); }

}  // namespace

InputError too_large(const std::string& source, std::string_view state) {
  return input_error(
      "{}: the file is over the limit of {} MiB{}. Export only the stocks and columns that you need.", source,
      limits::file_bytes >> 20U, state);
}

std::string read_bytes(const std::string& path) {
  std::string bytes;
  if (path.empty()) throw InputError("the name of a file is empty. Give a path; - is standard input.");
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

std::string hash_of(std::string_view bytes) { return hash_text(XXH3_128bits(bytes.data(), bytes.size())); }

std::string hash_of_file(const std::filesystem::path& path, LineEnds line_ends) {
  std::ifstream file(path, std::ios::binary);
  XXH3_state_t state{};
  XXH3_128bits_reset(&state);
  std::string buffer(step_bytes, '\0');
  while (file) {
    file.read(buffer.data(), step_bytes);
    std::size_t size = file.gcount();
    if (line_ends == LineEnds::as_line_feeds) {
      std::size_t kept = 0;
      for (std::size_t i = 0; i < size; ++i) {
        const bool ends_line = buffer[i] == '\r' && (i + 1 < size ? buffer[i + 1] : file.peek()) == '\n';
        if (!ends_line) buffer[kept++] = buffer[i];
      }
      size = kept;
    }
    XXH3_128bits_update(&state, buffer.data(), size);
  }
  if (!file.eof()) throw last_failure();
  return hash_text(XXH3_128bits_digest(&state));
}

bool is_there(const std::filesystem::path& path) {
  return std::filesystem::exists(std::filesystem::symlink_status(path));
}

std::vector<std::string> names_in(const std::filesystem::path& folder) {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(folder))
    names.push_back(entry.path().filename());
  std::sort(names.begin(), names.end());
  return names;
}

void flush_to_disk(const std::filesystem::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) throw last_failure();
  const int failure = fsync(descriptor) == 0 ? 0 : errno;
  close(descriptor);
  // Some file systems have no fsync.
  if (failure != 0 && failure != EINVAL) throw std::system_error(failure, std::generic_category());
}

void write_file(const std::filesystem::path& path, const std::function<void(std::ostream&)>& write) {
  std::ofstream out(path, std::ios::binary);
  if (!out) throw last_failure();
  write(out);
  out.close();
  if (out.fail()) throw last_failure();
  flush_to_disk(path);
}

void duplicate_file(const std::filesystem::path& from, const std::filesystem::path& to) {
  std::error_code no_link;
  std::filesystem::create_hard_link(from, to, no_link);
  if (!no_link) return;
  std::filesystem::copy_file(from, to);
  flush_to_disk(to);
}

}  // namespace shoal
