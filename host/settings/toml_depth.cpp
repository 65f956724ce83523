#include "host/settings/toml_depth.hpp"

#include <algorithm>
#include <vector>

#include "host/core/limits.hpp"

namespace shoal {
namespace {

/// Of the string that starts the text, with its quotes.
std::size_t string_length(std::string_view text) {
  const char quote = text.front();
  const bool is_multiline = text.starts_with(quote == '"' ? R"(""")" : "'''");
  const std::string_view mark = text.substr(0, is_multiline ? 3 : 1);
  for (std::size_t at = mark.size(); at < text.size(); ++at) {
    if (quote == '"' && text[at] == '\\') {
      ++at;
    } else if (text.substr(at).starts_with(mark)) {
      // A multi-line string may end in quotes of its own.
      return is_multiline ? std::min(text.find_first_not_of(quote, at), text.size()) : at + 1;
    }
  }
  return text.size();
}

/// Follows the punctuation outside strings and comments. It need be right only as far as the text is valid,
/// since the parser stops there.
class TomlDepth {
 public:
  [[nodiscard]] int depth() const { return depth_; }

  void take(char mark) {
    switch (mark) {
      case '.': depth_ += in_key_ ? 1 : 0; break;
      case '=': end_key(); break;
      case '[':
      case '{': open(mark); break;
      case ']':
      case '}': close(); break;
      case ',':
      case '\n': start_item(mark); break;
      default: break;
    }
  }

 private:
  struct Bracket {
    int depth = 0;  ///< of its items
    bool is_table = false;
  };

  void end_key() {
    ++depth_;
    in_key_ = false;
  }

  void open(char mark) {
    if (in_key_ && brackets_.empty()) {
      in_heading_ = true;
      depth_ = 1;
      return;
    }
    in_key_ = mark == '{';
    if (!in_key_) ++depth_;
    brackets_.push_back({.depth = depth_, .is_table = in_key_});
  }

  void close() {
    if (in_heading_) table_depth_ = depth_;
    if (!brackets_.empty()) brackets_.pop_back();
    in_heading_ = false;
    in_key_ = false;
  }

  void start_item(char mark) {
    if (brackets_.empty()) {
      depth_ = table_depth_;
      in_key_ = true;
    } else if (mark == ',') {
      depth_ = brackets_.back().depth;
      in_key_ = brackets_.back().is_table;
    }
  }

  std::vector<Bracket> brackets_;
  int table_depth_ = 0;
  int depth_ = 0;
  bool in_key_ = true;
  bool in_heading_ = false;
};

}  // namespace

std::optional<std::size_t> line_too_deep(std::string_view toml) {
  TomlDepth nesting;
  for (std::size_t at = 0; at < toml.size();) {
    const char mark = toml[at];
    if (mark == '"' || mark == '\'') {
      at += string_length(toml.substr(at));
    } else if (mark == '#') {
      at = toml.find('\n', at);
    } else {
      nesting.take(mark);
      if (nesting.depth() > limits::toml_depth) return 1 + std::count(toml.begin(), toml.begin() + at, '\n');
      ++at;
    }
  }
  return std::nullopt;
}

}  // namespace shoal
