// Lays a page out as plain text for a terminal.
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

constexpr std::size_t widest_prose = 100;
constexpr std::size_t narrowest_terminal = 40;
constexpr std::size_t narrowest_text_column = 18;
constexpr std::size_t gutter = 2;

/// Wraps the text of a cell, and shortens any word that is longer than a line.
Names cell_lines(const std::string& text, std::size_t width) {
  Names lines = wrapped(text, width);
  for (std::string& line : lines) line = shortened(line, width);
  return lines;
}

std::size_t longest_word(const std::string& text) {
  std::size_t longest = 0;
  for (const std::string& word : wrapped(text, 1)) longest = std::max(longest, display_width(word));
  return longest;
}

struct ColumnLayout {
  std::size_t index = 0;     ///< the column's position in the table
  std::size_t width = 0;     ///< the current width, which starts wide enough to wrap nothing
  std::size_t of_cells = 0;  ///< the width needed if only the heading is wrapped
  std::size_t least = 0;     ///< the width needed if the cells are wrapped too
};

using Columns = std::vector<ColumnLayout>;

Columns measure_columns(const TextTable& table, std::size_t rows) {
  Columns columns;
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    const std::string& heading = table.columns[i].heading;
    std::size_t of_cells = longest_word(heading);
    std::size_t of_words = of_cells;
    for (std::size_t row = 0; row < rows; ++row) {
      of_cells = std::max(of_cells, display_width(table.rows[row][i]));
      of_words = std::max(of_words, longest_word(table.rows[row][i]));
    }
    const std::size_t wrapped_text = std::clamp(of_words, narrowest_text_column, 2 * narrowest_text_column);
    columns.push_back({.index = i,
                       .width = std::max(of_cells, display_width(heading)),
                       .of_cells = of_cells,
                       .least = std::min(of_cells, wrapped_text)});
  }
  return columns;
}

std::size_t total(const Columns& columns, std::size_t ColumnLayout::*measure) {
  std::size_t sum = 0;
  for (const ColumnLayout& column : columns) sum += gutter + column.*measure;
  return sum;
}

/// Narrows the columns until they fit, always taking from the one that is furthest above its `floor`.
void narrow(Columns& columns, std::size_t room, std::size_t ColumnLayout::*floor) {
  const auto has_less_to_give = [&](const ColumnLayout& a, const ColumnLayout& b) {
    return a.width - a.*floor < b.width - b.*floor;
  };
  while (total(columns, &ColumnLayout::width) > room) {
    ColumnLayout& widest = *std::max_element(columns.begin(), columns.end(), has_less_to_give);
    if (widest.width == widest.*floor) return;
    --widest.width;
  }
}

/// Splits the columns into groups that fit, to be printed one under another. Each repeats the first column.
std::vector<Columns> fit_columns(const TextTable& table, Columns columns, std::size_t room) {
  if (total(columns, &ColumnLayout::of_cells) > room)
    std::erase_if(columns,
                  [&](const ColumnLayout& column) { return table.columns[column.index].is_optional; });
  for (ColumnLayout& column : columns) column.least = std::min(column.least, room / 2 - gutter);
  std::vector<Columns> blocks{{columns.front()}};
  for (const ColumnLayout& column : std::span(columns).subspan(1)) {
    if (total(blocks.back(), &ColumnLayout::least) + gutter + column.least > room)
      blocks.push_back({columns.front()});
    blocks.back().push_back(column);
  }
  for (Columns& block : blocks) {
    narrow(block, room, &ColumnLayout::of_cells);
    narrow(block, room, &ColumnLayout::least);
  }
  return blocks;
}

/// Wrapped headings are aligned at the bottom of their row, and other cells at the top.
std::string row_text(const TextTable& table, const Columns& columns, const Names& cells, bool is_headings) {
  std::vector<Names> lines;
  std::size_t height = 1;
  for (const ColumnLayout& column : columns)
    height = std::max(height, lines.emplace_back(cell_lines(cells[column.index], column.width)).size());
  for (Names& own : lines) own.insert(is_headings ? own.begin() : own.end(), height - own.size(), "");
  std::string text;
  for (std::size_t line = 0; line < height; ++line) {
    std::string row;
    for (std::size_t i = 0; i < columns.size(); ++i) {
      const std::string& part = lines[i][line];
      const std::string padding(columns[i].width - display_width(part), ' ');
      row.append(gutter, ' ')
          .append(table.columns[columns[i].index].is_numeric ? padding + part : part + padding);
    }
    text += row.erase(row.find_last_not_of(' ') + 1) + "\n";
  }
  return text;
}

std::string paragraphs(const Names& texts, std::size_t room) {
  std::string result;
  for (const std::string& paragraph : texts) {
    for (const std::string& line : wrapped(paragraph, std::min(room, widest_prose))) result += line + "\n";
  }
  return result;
}

std::string table_text(const TextTable& table, std::size_t room, std::string_view full_tables) {
  const std::size_t rows = std::min(table.rows.size(), table.terminal_rows);
  Names blocks;
  for (const Columns& columns : fit_columns(table, measure_columns(table, rows), room)) {
    std::string& text =
        blocks.emplace_back(row_text(table, columns, labels_of(table.columns, &TextColumn::heading), true));
    for (std::size_t row = 0; row < rows; ++row) text += row_text(table, columns, table.rows[row], false);
  }
  Names after;
  if (rows < table.total_rows)
    after.push_back(
        fmt::format("And {} more; {} give them all.", with_commas(table.total_rows - rows), full_tables));
  for (const std::string& footnote : table.footnotes) after.push_back("* " + footnote);
  return paragraphs({table.title}, room) + joined(blocks, "\n") + paragraphs(after, room);
}

}  // namespace

std::string terminal_text(const Presentation& presentation, std::size_t width) {
  const std::size_t room = std::max(width, narrowest_terminal);
  const Page page = whole_page(presentation);
  Names parts{paragraphs({page.title}, room)};
  for (const TextTable& table : page.tables) {
    if (table.terminal_rows > 0 && !table.columns.empty())
      parts.push_back(
          table_text(table, room, presentation.spell(for_shell("--json and --out", "the result's tables"))));
  }
  for (const Names* texts : {&page.conclusion, &page.notes}) {
    if (!texts->empty()) parts.push_back(paragraphs(*texts, room));
  }
  return joined(parts, "\n");
}

}  // namespace shoal
