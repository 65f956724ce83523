#include "host/core/text.hpp"

#include <fnmatch.h>
#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <numeric>

#include "host/core/message.hpp"

namespace shoal {
namespace {

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](unsigned char c) { return c < 0x80; });
}

const utf8proc_uint8_t* as_utf8(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

std::string normalised(std::string_view text, int options) {
  if (is_ascii(text)) return std::string(text);
  utf8proc_uint8_t* raw = nullptr;
  const auto length =
      utf8proc_map(as_utf8(text), std::ssize(text), &raw, static_cast<utf8proc_option_t>(options));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(raw, &std::free);
  if (length >= 0) return {reinterpret_cast<const char*>(raw), static_cast<std::size_t>(length)};
  if (length == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  // Files are decoded before they get here; a file name or an argument can still be any bytes.
  std::string plain(text);
  std::replace_if(
      plain.begin(), plain.end(), [](unsigned char c) { return c >= 0x80; }, '?');
  return plain;
}

/// The bytes and the columns that the first character takes.
std::pair<std::size_t, std::size_t> first_character(std::string_view text) {
  utf8proc_int32_t point = 0;
  const auto bytes = utf8proc_iterate(as_utf8(text), std::ssize(text), &point);
  if (bytes <= 0) return {1, 1};
  return {bytes, utf8proc_charwidth(point)};
}

}  // namespace

std::string_view trim(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    while (!text.empty() && static_cast<unsigned char>(text.front()) <= ' ') text.remove_prefix(1);
    while (!text.empty() && static_cast<unsigned char>(text.back()) <= ' ') text.remove_suffix(1);
    if (text.empty() || ((text.front() | text.back()) & 0x80) == 0) break;
    for (const std::string_view blank : {"\u00A0", "\uFEFF", "\u200B", "\u3000"}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string clean_text(std::string_view text) {
  std::string result;
  for (const char c : normalised(trim(text), UTF8PROC_COMPOSE | UTF8PROC_STABLE)) {
    const auto byte = static_cast<unsigned char>(c);
    const bool wide_blank = byte >= 0x80 && byte <= 0xA0 && result.ends_with('\xC2');  // U+0080 to U+00A0
    if (wide_blank) result.pop_back();
    if (!wide_blank && byte > ' ' && byte != 0x7F) {
      result += c;
    } else if (!result.ends_with(' ')) {
      result += ' ';
    }
  }
  return result;
}

std::string folded(std::string_view text) {
  std::string result = normalised(clean_text(text), UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_CASEFOLD);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string key_of(std::string_view text) {
  std::string key = folded(text);
  std::erase_if(key, [](unsigned char c) { return c < 0x80 && std::isalnum(c) == 0; });
  return key;
}

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool matches(std::string_view text, std::string_view pattern) {
  const std::string plain = folded(text);
  const std::string wanted = folded(pattern);
  return plain == wanted || fnmatch(wanted.c_str(), plain.c_str(), FNM_NOESCAPE) == 0;
}

std::pair<std::string, std::string> split_assignment(std::string_view text, std::string_view origin) {
  const std::size_t sign = text.find('=');
  if (sign == std::string_view::npos || sign == 0) {
    const std::string name = plain_text(origin);
    throw input_error("{} is not of the form NAME=VALUE.", name.starts_with("--")
                                                               ? given_option(name, text)
                                                               : fmt::format("{} \"{}\"", origin, text));
  }
  return {std::string(trim(text.substr(0, sign))), std::string(trim(text.substr(sign + 1)))};
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t best =
          std::min({row[j] + 1, row[j - 1] + 1, diagonal + (letter == b[j - 1] ? 0 : 1)});
      diagonal = std::exchange(row[j], best);
    }
  }
  return row.back();
}

std::string nearest(std::string_view word, const std::vector<std::string>& choices) {
  const std::string wanted = folded(word.substr(0, 200));
  std::string best;
  std::size_t least = SIZE_MAX;
  for (const std::string& choice : choices) {
    // A key given without its table, such as "cv", is close to "filter.cv".
    const std::string plain = folded(choice);
    const std::size_t distance = plain.ends_with("." + wanted) ? 1 : edit_distance(wanted, plain);
    if (distance < least) std::tie(best, least) = std::tie(choice, distance);
  }
  return best;
}

bool is_among(const Names& names, std::string_view name) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

std::string joined(const Names& parts, std::string_view separator) {
  std::string result;
  for (const std::string& part : parts) {
    if (&part != &parts.front()) result += separator;
    result += part;
  }
  return result;
}

std::string in_quotes(std::string_view text) {
  constexpr std::string_view special = "\"\\\b\f\n\r\t";
  constexpr std::string_view letters = "\"\\bfnrt";
  std::string result = "\"";
  while (!text.empty()) {
    const auto byte = static_cast<unsigned char>(text.front());
    const std::size_t bytes = byte < 0x80 ? 1 : first_character(text).first;
    if (const std::size_t escape = special.find(text.front()); escape != std::string_view::npos) {
      result += {'\\', letters[escape]};
    } else if (byte < ' ') {
      result += fmt::format("\\u{:04x}", byte);
    } else if (byte >= 0x80 && bytes == 1) {
      result += "\uFFFD";
    } else {
      result += text.substr(0, bytes);
    }
    text.remove_prefix(bytes);
  }
  return result + '"';
}

std::string listing(const std::vector<std::string>& items, std::size_t most) {
  std::string result;
  for (std::size_t i = 0; i < items.size() && i < most; ++i) result += (i == 0 ? "" : ", ") + items[i];
  return items.size() > most ? fmt::format("{} and {} more", result, items.size() - most) : result;
}

std::string with_commas(std::uint64_t count) {
  return count < 1000 ? std::to_string(count)
                      : fmt::format("{},{:03}", with_commas(count / 1000), count % 1000);
}

std::string plural_of(std::string_view noun) {
  if (noun.ends_with("series") || noun.ends_with("species")) return std::string(noun);
  if (noun.ends_with("study")) return fmt::format("{}ies", noun.substr(0, noun.size() - 1));
  return fmt::format("{}s", noun);
}

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}", with_commas(count), count == 1 ? std::string(noun) : plural_of(noun));
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const auto [bytes, columns] = first_character(text);
    width += columns;
    text.remove_prefix(bytes);
  }
  return width;
}

std::string shortened(std::string_view text, std::size_t width) {
  const std::size_t whole = display_width(text);
  if (whole <= width) return std::string(text);
  const std::size_t tail = (width - 1) / 3;
  std::string result;
  bool is_cut = false;
  for (std::size_t column = 0; !text.empty();) {
    const auto [bytes, columns] = first_character(text);
    if (column + columns < width - tail || column >= whole - tail) {
      result += text.substr(0, bytes);
    } else if (!std::exchange(is_cut, true)) {
      result += "…";
    }
    column += columns;
    text.remove_prefix(bytes);
  }
  return result;
}

std::vector<std::string> wrapped(std::string_view text, std::size_t width) {
  std::vector<std::string> lines;
  while (!text.empty()) {
    const std::string_view word = text.substr(0, text.find(' '));
    text.remove_prefix(std::min(word.size() + 1, text.size()));
    if (lines.empty() || display_width(lines.back()) + 1 + display_width(word) > width) {
      lines.emplace_back(word);
    } else {
      lines.back().append(" ").append(word);
    }
  }
  return lines;
}

}  // namespace shoal
