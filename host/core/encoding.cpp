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

class Converter {
 public:
  explicit Converter(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
      if (errno == ENOMEM) throw std::bad_alloc();
      throw input_error("the encoding \"{}\" is unknown. `iconv --list` gives the names, such as CP1252.",
                        encoding);
    }
  }
  Converter(const Converter&) = delete;
  Converter& operator=(const Converter&) = delete;
  ~Converter() { iconv_close(handle_); }

  /// False at the first byte that the encoding does not allow.
  bool append(std::string_view bytes, std::string& out) {
    char* in = const_cast<char*>(bytes.data());  // iconv does not write to its input.
    for (std::size_t left = bytes.size(); left > 0;) {
      char* to = piece_.data();
      std::size_t room = piece_.size();
      const bool stuck =
          iconv(handle_, &in, &left, &to, &room) == static_cast<std::size_t>(-1) && errno != E2BIG;
      out.append(piece_.data(), to);
      if (stuck) return false;
    }
    flush(out);
    return true;
  }

 private:
  /// Code pages such as CP1255 and CP1258 hold a letter back, in case an accent follows.
  void flush(std::string& out) {
    char* to = piece_.data();
    std::size_t room = piece_.size();
    iconv(handle_, nullptr, nullptr, &to, &room);
    out.append(piece_.data(), to);
  }

  iconv_t handle_;
  std::array<char, 4096> piece_{};
};

std::size_t last_line(std::string_view text) {
  return 1 + std::max(std::count(text.begin(), text.end(), '\n'), std::count(text.begin(), text.end(), '\r'));
}

/// The encoding that the first bytes show; empty if they show none.
std::string marked_encoding(std::string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
  if (bytes.starts_with("\xEF\xBB\xBF")) return "UTF-8";
  std::array<std::size_t, 2> zeros{};
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 400);
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == '\0' ? 1 : 0;
  if (zeros[1] > sample / 4 && zeros[0] <= sample / 20) return "UTF-16LE";
  if (zeros[0] > sample / 4 && zeros[1] <= sample / 20) return "UTF-16BE";
  return "";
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
  std::string chosen = marked_encoding(bytes);
  if (chosen.empty()) chosen = encoding;
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  std::string text;
  if (!chosen.empty() && key_of(chosen) != "utf8") {
    if (!Converter(chosen).append(bytes, text)) {
      throw input_error(
          "{}, line {}: the text is not valid {}. Give the right --encoding, or save it as UTF-8.", source,
          last_line(text), chosen);
    }
    bytes = std::exchange(text, {});
  }

  std::string_view rest = bytes;
  const std::size_t first_bad = valid_length(rest);
  if (first_bad == bytes.size()) return bytes;
  warnings.push_back(
      fmt::format("line {} is not UTF-8, so such bytes were read as Windows-1252. If names look wrong, "
                  "give the code page with --encoding, such as CP1251 or GBK",
                  last_line(rest.substr(0, first_bad))));
  Converter windows("CP1252");
  for (std::size_t valid = first_bad; valid < rest.size(); valid = valid_length(rest)) {
    text += rest.substr(0, valid);
    // Five bytes have no letter in that code page; each keeps its own mark so that names stay distinct.
    if (!windows.append(rest.substr(valid, 1), text))
      text += fmt::format("%{:02X}", static_cast<unsigned char>(rest[valid]));
    rest.remove_prefix(valid + 1);
  }
  return text.append(rest);
}

}  // namespace shoal
