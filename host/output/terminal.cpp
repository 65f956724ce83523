#include "host/output/report.hpp"

namespace shoal {
namespace {

constexpr std::size_t text_columns = 100;
constexpr std::size_t widest_cell = 64;

std::string table_text(const TextTable& table) {
  const std::size_t count = std::min(table.rows.size(), table.terminal_rows);
  std::vector<Names> lines{labels_of(table.columns, &TextColumn::heading)};
  lines.insert(lines.end(), table.rows.begin(), table.rows.begin() + static_cast<std::ptrdiff_t>(count));
  std::vector<std::size_t> widths(table.columns.size());
  for (std::vector<std::string>& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      if (i + 1 < line.size()) line[i] = shortened(line[i], widest_cell);
      widths[i] = std::max(widths[i], display_width(line[i]));
    }
  }
  std::string result = table.title.empty() ? "" : table.title + "\n";
  for (const std::vector<std::string>& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      const std::string padding(widths[i] - display_width(line[i]), ' ');
      result += "  " + (table.columns[i].is_numeric ? padding + line[i] : line[i] + padding);
    }
    result.erase(result.find_last_not_of(' ') + 1).append("\n");
  }
  if (count < table.total_rows)
    result +=
        fmt::format("  and {} more; --json and --out give them all\n", with_commas(table.total_rows - count));
  return result;
}

std::string paragraphs(const std::vector<std::string>& texts) {
  std::string result;
  for (const std::string& paragraph : texts) result += joined(wrapped(paragraph, text_columns), "\n") + "\n";
  return result;
}

}  // namespace

std::string terminal_text(const Presentation& presentation) {
  const Page page = whole_page(presentation);
  std::vector<std::string> parts{paragraphs({page.title})};
  for (const TextTable& table : page.tables) {
    if (table.terminal_rows > 0) parts.push_back(table_text(table));
  }
  for (const auto* texts : {&page.conclusion, &page.notes}) {
    if (!texts->empty()) parts.push_back(paragraphs(*texts));
  }
  return joined(parts, "\n");
}

}  // namespace shoal
