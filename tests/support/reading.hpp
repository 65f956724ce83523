#pragma once

#include "host/stocks/reader.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {

inline Dataset read_text(const std::string& bytes, const ReadOptions& options = {}) {
  return without_marks(read_dataset({Document("input.csv", bytes, options)}, options));
}

inline std::string reading_error(const std::string& bytes, const ReadOptions& options = {}) {
  return error_of([&] { read_text(bytes, options); });
}

/// Several files, by name and content.
inline Dataset read_texts(const std::vector<std::pair<std::string, std::string>>& files,
                          const ReadOptions& options = {}) {
  std::vector<Document> documents;
  documents.reserve(files.size());
  for (const auto& [name, bytes] : files) documents.emplace_back(name, bytes, options);
  return without_marks(read_dataset(std::move(documents), options));
}

/// Of a text that has exactly one.
inline Stock read_stock(const std::string& bytes, const ReadOptions& options = {}) {
  const Dataset data = read_text(bytes, options);
  EXPECT_EQ(data.stocks.size(), 1);
  return data.stocks.at(0);
}

inline Names names_in(const std::vector<Stock>& stocks) {
  Names names;
  for (const Stock& stock : stocks) names.push_back(stock.name);
  return names;
}

inline auto has_text(const std::string& part) { return Contains(HasSubstr(part)); }

/// Options with one field set.
template <class Field, class Value = Field>
ReadOptions reading(Field ReadOptions::*field, const Value& value) {
  ReadOptions options;
  options.*field = value;
  return options;
}

}  // namespace shoal::test
