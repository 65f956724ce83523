#include "host/analyses/common/analysis.hpp"

#include "host/core/files.hpp"
#include "host/core/values.hpp"
#include "host/input/plausibility.hpp"
#include "host/input/stocks.hpp"

namespace shoal {

void take_input(const Dataset& data, Result& result) {
  if (data.stocks.empty()) throw InputError("the dataset has no stock.");
  check_stocks(data.stocks);
  result.input_hash = content_hash(data.stocks);
  take_common_names(data.stocks, result);
  warn_of_input(data.stocks, data.left_out, result);
}

void take_common_names(const std::vector<Stock>& stocks, Result& result) {
  for (const Stock& stock : stocks) {
    if (!stock.common_name.empty() && stock.common_name != stock.name)
      result.common_names[stock.name] = stock.common_name;
  }
}

void warn_of_input(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread,
                   Result& result) {
  std::vector<LeftOut> left_out;
  left_out.reserve(unread.size());
  for (const auto& [stock, reason] : unread) left_out.push_back({stock, reason});
  leave_out(left_out, result);
  add_warnings(doubts_about(stocks), result);
}

void add_warnings(const Names& warnings, Result& result) {
  result.warnings.insert(result.warnings.end(), warnings.begin(), warnings.end());
}

std::string table_hash(const Source& source, Field contents) {
  return source.hash.empty() ? hash_of(written(contents.value())) : source.hash;
}

std::string reasons_for(const std::vector<LeftOut>& stocks) {
  constexpr std::size_t most_reasons = 8;
  std::map<std::string, Names> by_reason;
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

void conclude(const Result& result, const Context& context) {
  Team(context).report(1);
  if (!context.warn) return;
  for (const std::string& warning : result.warnings) context.warn({warning});
}

}  // namespace shoal
