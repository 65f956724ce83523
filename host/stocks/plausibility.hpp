// Values that can be read, but can hardly be true. One set of checks serves every layout and every command.
#pragma once

#include "host/core/message.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// Orders messages by their plain text, so that the marks of their options do not affect the order.
struct ByPlainText {
  bool operator()(const std::string& a, const std::string& b) const { return plain_text(a) < plain_text(b); }
};
using StocksByMessage = std::map<std::string, Names, ByPlainText>;

/// By the system's clock, in UTC.
int current_year();

/// The stock's own warnings, and those that its values call for. None names the stock.
Names doubts_about(const Stock& stock, int this_year = current_year());

/// Each doubt once, with the stocks to which it applies.
Names doubts_about(const std::vector<Stock>& stocks);

}  // namespace shoal
