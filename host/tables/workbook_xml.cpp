#include "host/tables/workbook_xml.hpp"

#include <utf8proc.h>

#include <array>
#include <charconv>

#include "host/core/message.hpp"

namespace shoal {

std::string_view attribute(pugi::xml_node element, std::string_view name) {
  return element.find_attribute([&](pugi::xml_attribute each) { return local_name(each.name()) == name; })
      .value();
}

std::string text_of(pugi::xml_node element, int levels) {
  std::string text;
  for (const pugi::xml_node child : element.children()) {
    const std::string_view name = local_name(child.name());
    if ((name == "is" || name == "r") && levels > 1) text += text_of(child, levels - 1);
    if (name != "t" && name != "v") continue;
    text += child.value();
    for (const pugi::xml_node section : child.children()) text += section.value();
  }
  return text;
}

std::string unescaped(std::string_view text) {
  constexpr std::size_t length = std::string_view("_x000D_").size();
  std::string result;
  for (std::size_t at = text.find("_x"); at != std::string_view::npos; at = text.find("_x")) {
    const std::string_view escape = text.substr(at, length);
    std::uint16_t point = 0;
    const bool is_escape = escape.size() == length && escape.ends_with('_') &&
                           std::from_chars(&escape[2], &escape.back(), point, 16).ptr == &escape.back() &&
                           utf8proc_codepoint_valid(point);
    result += text.substr(0, is_escape ? at : at + 1);
    text.remove_prefix(is_escape ? at + length : at + 1);
    std::array<utf8proc_uint8_t, 4> bytes{};
    if (is_escape) result.append(bytes.begin(), bytes.begin() + utf8proc_encode_char(point, bytes.data()));
  }
  return result.append(text);
}

std::size_t whole_number(std::string_view text, std::size_t otherwise) {
  std::from_chars(text.data(), text.data() + text.size(), otherwise);
  return otherwise;
}

InputError damaged_workbook(const std::string& source, std::string_view what) {
  return input_error(
      "{}: this is not a readable .xlsx workbook ({}). Unpack it if it is a zip archive, or save the "
      "table again as .xlsx or CSV.",
      source, what);
}

}  // namespace shoal
