#include "host/stocks/input_warnings.hpp"

#include "host/stocks/plausibility.hpp"

namespace shoal {

void warn_of_input(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread,
                   Result& result) {
  std::vector<LeftOut> left_out;
  left_out.reserve(unread.size());
  for (const auto& [stock, reason] : unread) left_out.push_back({stock, reason});
  leave_out(left_out, result);
  add_warnings(plausibility_warnings(stocks), result);
}

void add_warnings(const Names& warnings, Result& result) {
  result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
}

std::string reasons_for(const std::vector<LeftOut>& stocks) {
  constexpr std::size_t most_reasons = 8;
  StocksByMessage by_reason;
  for (const LeftOut& each : stocks) by_reason[each.reason].push_back(each.stock);
  Names parts;
  for (const auto& [reason, names] : by_reason) {
    if (parts.size() < most_reasons) parts.push_back(fmt::format("{} ({})", listing(names), reason));
  }
  if (by_reason.size() > most_reasons) parts.emplace_back("and others");
  return joined(parts, "; ");
}

void leave_out(const std::vector<LeftOut>& stocks, Result& result) {
  result.left_out.insert(result.left_out.end(), stocks.begin(), stocks.end());
  if (stocks.empty()) return;
  result.warnings.push_back(
      fmt::format("{} left out: {}", counted(stocks.size(), "stock"), reasons_for(stocks)));
}

}  // namespace shoal
