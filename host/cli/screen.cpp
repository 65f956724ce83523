#include "host/cli/screen.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <sstream>

#include "host/core/text.hpp"
#include "shoal/output.hpp"

namespace shoal {

std::size_t screen_width(int stream) {
  const char* columns = std::getenv("COLUMNS");
  if (const long given = columns == nullptr ? 0 : std::strtol(columns, nullptr, 10); given > 0) return given;
  winsize size{};
  return ioctl(stream, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual_terminal_width;
}

void print_message(std::string_view message) {
  std::string text = fmt::format("shoal: {}", message);
  if (isatty(STDERR_FILENO) != 0) text = joined(wrapped(text, screen_width(STDERR_FILENO) - 2), "\n  ");
  std::fputs((text + "\n").c_str(), stderr);
}

std::string fitted_help(const std::string& help, std::size_t description_column, std::size_t width) {
  constexpr std::size_t narrowest_description = 20;
  const std::string indent(description_column, ' ');
  const std::size_t room = std::max(width, description_column + narrowest_description) - description_column;
  std::istringstream lines(help);
  std::string text;
  for (std::string line; std::getline(lines, line);) {
    // An example must stay one line, to be copied.
    if (display_width(line) <= width || line.starts_with("  shoal ")) {
      text += line;
    } else if (line.starts_with("  ") && line.size() > description_column &&
               line[description_column - 1] == ' ') {
      text += line.substr(0, description_column) +
              joined(wrapped(line.substr(description_column), room), "\n" + indent);
    } else {
      text += joined(wrapped(line, width), "\n");
    }
    text += '\n';
  }
  return text;
}

}  // namespace shoal
