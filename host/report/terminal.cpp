#include "host/report/pages/pages.hpp"
#include "host/report/report.hpp"

namespace shoal {
namespace {

constexpr std::size_t text_columns = 100;
constexpr std::size_t widest_cell = 64;

std::string table_text(const TextTable& table) {
  const std::size_t count = std::min(table.rows.size(), table.terminal_rows);
  std::vector<std::vector<std::string>> lines{table.headings};
  lines.insert(lines.end(), table.rows.begin(), table.rows.begin() + static_cast<std::ptrdiff_t>(count));
  std::vector<std::size_t> widths(table.headings.size());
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
      result += "  " + (table.numeric[i] ? padding + line[i] : line[i] + padding);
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
  for (const std::string& paragraph : texts)
    result += fmt::format("{}\n", fmt::join(wrapped(paragraph, text_columns), "\n"));
  return result;
}

}  // namespace

std::string terminal_text(const Json& summary) {
  const Page page = page_of(summary);
  std::vector<std::string> parts{paragraphs({page.title})};
  for (const TextTable& table : page.tables) {
    if (table.terminal_rows > 0) parts.push_back(table_text(table));
  }
  for (const auto* texts : {&page.conclusion, &page.notes}) {
    if (!texts->empty()) parts.push_back(paragraphs(*texts));
  }
  return fmt::format("{}", fmt::join(parts, "\n"));
}

}  // namespace shoal
