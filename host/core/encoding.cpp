#include "host/core/encoding.hpp"

#include <iconv.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <memory>

#include "host/core/message.hpp"

namespace shoal {
namespace {

/// Appends the bytes to `text` as UTF-8. Returns false at the first byte that the encoding does not allow.
bool convert(std::string_view bytes, const std::string& encoding, std::string& text) {
  iconv_t handle = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(handle) == -1) {
    if (errno == ENOMEM) throw std::bad_alloc();
    throw input_error("the encoding \"{}\" is unknown. `iconv --list` gives the names, such as CP1252.",
                      encoding);
  }
  const std::unique_ptr<std::remove_pointer_t<iconv_t>, decltype(&iconv_close)> owner(handle, &iconv_close);
  char* in = const_cast<char*>(bytes.data());  // iconv does not write to its input.
  std::array<char, 4096> buffer{};
  for (std::size_t left = bytes.size();;) {
    // A last call with no input flushes the letter that CP1255 and CP1258 hold back for an accent.
    const bool is_last = left == 0;
    char* out = buffer.data();
    std::size_t room = buffer.size();
    const bool failed =
        iconv(handle, is_last ? nullptr : &in, &left, &out, &room) == SIZE_MAX && errno != E2BIG;
    text.append(buffer.data(), out);
    if (failed || is_last) return !failed;
  }
}

std::size_t last_line(std::string_view text) {
  return 1 + std::max(std::count(text.begin(), text.end(), '\n'), std::count(text.begin(), text.end(), '\r'));
}

/// A byte-order mark decides, and then the name given. Otherwise zeros in every second byte show UTF-16.
std::string encoding_of(std::string_view bytes, const std::string& named) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  if (bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  if (!named.empty()) return named;
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 400);
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (zeros[1] > sample / 4 && zeros[0] <= sample / 20) return "UTF-16LE";
  if (zeros[0] > sample / 4 && zeros[1] <= sample / 20) return "UTF-16BE";
  return "UTF-8";
}

/// The length of the leading part that is valid UTF-8.
std::size_t valid_length(std::string_view bytes) {
  std::size_t at = 0;
  while (at < bytes.size()) {
    utf8proc_int32_t point = 0;
    const auto* next = reinterpret_cast<const utf8proc_uint8_t*>(bytes.data() + at);
    const auto length =
        *next < 0x80 ? 1 : utf8proc_iterate(next, static_cast<utf8proc_ssize_t>(bytes.size() - at), &point);
    if (length <= 0) break;
    at += length;
  }
  return at;
}

}  // namespace

bool is_utf8(std::string_view bytes) { return valid_length(bytes) == bytes.size(); }

std::string to_utf8(std::string bytes, const std::string& encoding, const std::string& source,
                    std::vector<std::string>& warnings) {
  const std::string chosen = encoding_of(bytes, encoding);
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  std::string text;
  const bool is_converted = key_of(chosen) == "utf8" || convert(bytes, chosen, text);
  if (key_of(chosen) != "utf8") bytes = std::exchange(text, {});
  std::string_view rest = bytes;
  std::size_t valid = valid_length(rest);
  if (is_converted && valid == rest.size()) return bytes;
  const std::size_t line = last_line(rest.substr(0, valid));
  if (!is_converted || !encoding.empty()) {
    throw input_error("{}, line {}: the text is not valid {}. Give the right {}, or save it as UTF-8.",
                      source, line, chosen, option("--encoding"));
  }

  warnings.push_back(
      fmt::format("line {} is not UTF-8, so such bytes were read as Windows-1252. If names look wrong, "
                  "give the code page with {}, such as CP1251 or GBK",
                  line, option("--encoding")));
  std::array<std::string, 256> letters;  // by byte, converted when first needed
  for (; valid < rest.size(); valid = valid_length(rest)) {
    const auto byte = static_cast<unsigned char>(rest[valid]);
    // Windows-1252 leaves five bytes undefined. Each is written in hexadecimal, so that names stay distinct.
    if (letters[byte].empty() && !convert(rest.substr(valid, 1), "CP1252", letters[byte]))
      letters[byte] = fmt::format("%{:02X}", byte);
    text.append(rest.substr(0, valid)).append(letters[byte]);
    rest.remove_prefix(valid + 1);
  }
  return text.append(rest);
}

}  // namespace shoal
