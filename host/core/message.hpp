// The shell, R and Python spell options, commands and row numbers differently. A message therefore marks
// those spans when it is made, and each caller spells them its own way. Text outside a span is never changed.
//
// The marks are Unicode noncharacters, so a marked message is an ordinary string that can be joined to
// others. They must not leave the library: pass a message through plain_text() before it is stored or shown.
#pragma once

#include <functional>

#include "host/core/text.hpp"

namespace shoal {

/// An option or a positional argument, such as "--from" or "DATA".
std::string option(std::string_view name);
/// An option with its value, quoted so that it can be pasted into a shell: "--stock 'North Sea cod'".
std::string option(std::string_view name, std::string_view value);
/// An option whose value is a pair: "--column catch=Total".
std::string option(std::string_view name, std::string_view key, std::string_view value);
/// An option with a value that the user gave, which the shell shows in double quotes.
std::string given_option(std::string_view name, std::string_view value);

/// A word such as NAME or YEAR that stands for a value in option().
std::string placeholder(std::string_view word);

/// A command line in backticks, such as `shoal sweep nulls`. Each argument is an option() or a plain value.
std::string command_line(std::string_view command, const Names& arguments = {});

/// Lines of a table in memory, counted from 1, where 0 is the header: "line 3, 5". A package calls them rows.
std::string table_rows(const std::vector<std::uint32_t>& lines);

/// Text for the shell, with the text that replaces it in R and Python.
std::string for_shell(std::string_view text, std::string_view in_packages);

struct MarkedSpan {
  enum class Kind : char { option, placeholder, command, rows, for_shell };

  Kind kind = Kind::option;
  std::string in_shell;
  Names parts;  ///< the arguments of the function above that made it, which may be marked themselves
};

using Speller = std::function<std::string(const MarkedSpan&)>;

/// The message with each span replaced by what `spell` makes of it.
std::string spelled(std::string_view message, const Speller& spell);

/// The message as the shell spells it, with no marks.
std::string plain_text(std::string_view message);

bool has_marks(std::string_view message);

/// An InputError or a RunError whose what() is plain text, and which keeps the marked message beside it.
template <class Error>
Error marked_error(const std::string& message) {
  Error error(plain_text(message));
  error.marked_message = std::make_shared<const std::string>(message);
  return error;
}

template <class... Args>
InputError input_error(fmt::format_string<Args...> format, Args&&... args) {
  return marked_error<InputError>(fmt::format(format, std::forward<Args>(args)...));
}

/// The error's message with its marks, for use in another message.
std::string message_of(const std::exception& error);

}  // namespace shoal
