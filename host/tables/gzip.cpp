// This calls inflate() because gzread() ignores whatever follows a member unless it begins like another. It
// reports success when the start of a later member is damaged or cut, which would silently drop those rows.
#define ZLIB_CONST
#include <zlib.h>

#include <memory>

#include "host/core/files.hpp"
#include "host/tables/document.hpp"

namespace shoal {
namespace {

constexpr std::size_t part_bytes = 1U << 16U;

/// Whether the bytes are only the padding that tapes, servers and editors add to the end of a file.
bool is_padding(std::string_view bytes) {
  using namespace std::string_view_literals;
  return bytes.find_first_not_of("\0\r\n "sv) == std::string_view::npos;
}

/// Passes the unpacked bytes to `take`, a part at a time.
void inflate_all(std::string_view bytes, const std::string& source,
                 const std::function<void(std::string_view)>& take) {
  z_stream stream{};
  if (inflateInit2(&stream, 16 + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, decltype(&inflateEnd)> owner(&stream, &inflateEnd);
  stream.next_in = reinterpret_cast<const Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  std::string part(part_bytes, '\0');
  for (;;) {
    stream.next_out = reinterpret_cast<Bytef*>(part.data());
    stream.avail_out = part_bytes;
    const int status = inflate(&stream, Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END) {
      throw input_error("{}: the gzip data is damaged or cut short. Download or pack the file again.",
                        source);
    }
    take({part.data(), part_bytes - stream.avail_out});
    if (status != Z_STREAM_END) continue;
    if (is_padding(bytes.substr(bytes.size() - stream.avail_in))) return;
    inflateReset(&stream);
  }
}

}  // namespace

std::string gunzip(std::string bytes, const std::string& source) {
  if (!bytes.starts_with("\x1F\x8B")) return bytes;
  // Measuring first means that a file past the limit is refused without being held in memory.
  std::size_t size = 0;
  inflate_all(bytes, source, [&](std::string_view part) {
    size += part.size();
    if (size > limits::file_bytes) throw too_large(source, " once unpacked");
  });
  std::string unpacked;
  unpacked.reserve(size);
  inflate_all(bytes, source, [&](std::string_view part) { unpacked += part; });
  return unpacked;
}

}  // namespace shoal
