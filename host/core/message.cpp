#include "host/core/message.hpp"

#include <algorithm>

namespace shoal {
namespace {

// A span is the opening mark, a digit for its kind, its text in the shell, each part after a separator, and
// the closing mark. Unicode reserves these code points for a program's internal use.
constexpr std::string_view opening_mark = "\uFDD0";
constexpr std::string_view separator_mark = "\uFDD1";
constexpr std::string_view closing_mark = "\uFDD2";

using Kind = MarkedSpan::Kind;

std::string marked(Kind kind, std::string_view in_shell, const Names& parts) {
  std::string text = fmt::format("{}{}{}", opening_mark, static_cast<int>(kind), plain_text(in_shell));
  for (const std::string& part : parts) text.append(separator_mark).append(part);
  return text.append(closing_mark);
}

/// Removes the span at the start of `text` and returns it. If there is no whole span, it removes nothing.
std::optional<MarkedSpan> take_span(std::string_view& text) {
  const std::size_t first = opening_mark.size() + 1;
  if (text.size() < first || text[first - 1] < '0' ||
      text[first - 1] > '0' + static_cast<int>(Kind::for_shell))
    return std::nullopt;
  Names fields;
  int depth = 1;
  for (std::size_t at = first, start = first; at < text.size(); ++at) {
    const std::string_view mark = text.substr(at, opening_mark.size());
    depth += static_cast<int>(mark == opening_mark) - static_cast<int>(mark == closing_mark);
    if (depth > 1 || (depth == 1 && mark != separator_mark)) continue;
    fields.emplace_back(text.substr(start, at - start));
    start = at + mark.size();
    if (depth == 1) continue;
    if (fields.size() < 2) break;
    MarkedSpan span{
        static_cast<Kind>(text[first - 1] - '0'), fields.front(), {fields.begin() + 1, fields.end()}};
    text.remove_prefix(start);
    return span;
  }
  return std::nullopt;
}

/// The option and its value as they are typed in a shell.
std::string typed(std::string_view name, const std::string& value) {
  const auto is_plain = [](char c) {
    return (c & 0x80) != 0 || std::isalnum(c) != 0 || contains("=+-_./:,@%", {&c, 1});
  };
  std::string word;
  for (const char c : value) word += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  // A last full stop would be taken for the end of the sentence.
  if (word.empty() || word.ends_with('.') || !std::all_of(word.begin(), word.end(), is_plain))
    word = "'" + word + "'";
  // After a space, a leading dash would begin another option.
  return fmt::format("{}{}{}", name, value.starts_with('-') ? "=" : " ", word);
}

}  // namespace

std::string option(std::string_view name) { return marked(Kind::option, name, {std::string(name)}); }

std::string option(std::string_view name, std::string_view value) {
  return marked(Kind::option, typed(name, plain_text(value)), {std::string(name), std::string(value)});
}

std::string option(std::string_view name, std::string_view key, std::string_view value) {
  return marked(Kind::option, typed(name, plain_text(fmt::format("{}={}", key, value))),
                {std::string(name), std::string(key), std::string(value)});
}

std::string given_option(std::string_view name, std::string_view value) {
  return marked(Kind::option, fmt::format("{} \"{}\"", name, value), {std::string(name), std::string(value)});
}

std::string placeholder(std::string_view word) {
  return marked(Kind::placeholder, word, {std::string(word)});
}

std::string command_line(std::string_view command, const Names& arguments) {
  Names parts{std::string(command)};
  parts.insert(parts.end(), arguments.begin(), arguments.end());
  return marked(Kind::command, fmt::format("`shoal {}`", joined(parts, " ")), parts);
}

std::string table_rows(const std::vector<std::uint32_t>& lines) {
  Names numbers;
  for (const std::uint32_t line : lines) numbers.push_back(std::to_string(line));
  return marked(Kind::rows, "line " + joined(numbers, ", "), numbers);
}

std::string for_shell(std::string_view text, std::string_view in_packages) {
  return marked(Kind::for_shell, text, {std::string(in_packages)});
}

std::string spelled(std::string_view message, const Speller& spell) {
  std::string text;
  for (std::size_t start = 0; (start = message.find(opening_mark)) != std::string_view::npos;) {
    text += message.substr(0, start);
    message.remove_prefix(start);
    const std::optional<MarkedSpan> span = take_span(message);
    // A mark that begins no span is the user's own text.
    text += span ? spell(*span) : std::string(opening_mark);
    if (!span) message.remove_prefix(opening_mark.size());
  }
  return text.append(message);
}

std::string plain_text(std::string_view message) {
  return spelled(message, [](const MarkedSpan& span) { return span.in_shell; });
}

bool has_marks(std::string_view message) { return plain_text(message).size() != message.size(); }

std::string message_of(const std::exception& error) {
  std::shared_ptr<const std::string> message;
  if (const auto* input = dynamic_cast<const InputError*>(&error)) message = input->marked_message;
  if (const auto* run = dynamic_cast<const RunError*>(&error)) message = run->marked_message;
  return message ? *message : error.what();
}

}  // namespace shoal
