// Warnings about values that can be read but are implausible. They apply to every layout and command.
#pragma once

#include "host/core/message.hpp"
#include "shoal/stocks.hpp"

namespace shoal {

/// Orders messages by their plain text, so that the marks of their options do not affect the order.
struct ByPlainText {
  bool operator()(const std::string& a, const std::string& b) const { return plain_text(a) < plain_text(b); }
};
using StocksByMessage = std::map<std::string, Names, ByPlainText>;

/// The year by the system's clock, in UTC.
int current_year();

/// The stock's warnings from reading, followed by those about its values. They may hold marks, and do not
/// name the stock.
Names plausibility_warnings(const Stock& stock, int this_year = current_year());

/// Lists each distinct warning once, after the names of the stocks to which it applies.
Names plausibility_warnings(const std::vector<Stock>& stocks);

}  // namespace shoal
