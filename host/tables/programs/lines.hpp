// Walks through text a line at a time, without copying it.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>
#include <vector>

namespace shoal {

class Lines {
 public:
  explicit Lines(std::string_view text) : rest_(text) {}

  /// Moves to the next line, which LF, CRLF or CR ends. Returns false at the end of the text.
  bool next() {
    if (rest_.empty()) return false;
    const auto is_end = [](char c) { return c == '\n' || c == '\r'; };
    line_ = rest_.substr(0, std::find_if(rest_.begin(), rest_.end(), is_end) - rest_.begin());
    rest_.remove_prefix(line_.size());
    // A Windows file that has been through a second conversion has CR CR LF.
    if (rest_.starts_with("\r\r\n")) rest_.remove_prefix(1);
    if (rest_.starts_with("\r\n")) rest_.remove_prefix(1);
    if (!rest_.empty()) rest_.remove_prefix(1);
    ++number_;
    return true;
  }

  [[nodiscard]] std::string_view text() const { return line_; }
  /// Counted from 1.
  [[nodiscard]] std::uint32_t number() const { return number_; }

  /// The first `most` words of the line, which spaces and tabs separate.
  [[nodiscard]] std::vector<std::string_view> words(std::size_t most) const {
    std::vector<std::string_view> words;
    for (std::size_t at = line_.find_first_not_of(" \t"); at < line_.size() && words.size() < most;) {
      const std::size_t end = line_.find_first_of(" \t", at);
      words.push_back(line_.substr(at, end - at));
      at = line_.find_first_not_of(" \t", end);
    }
    return words;
  }

 private:
  std::string_view rest_;
  std::string_view line_;
  std::uint32_t number_ = 0;
};

}  // namespace shoal
