#include "host/analyses/common/analysis.hpp"

#include "host/core/files.hpp"
#include "host/core/values.hpp"
#include "host/stocks/stocks.hpp"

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

std::string table_hash(const Source& source, Field contents) {
  return source.hash.empty() ? hash_of(written(contents.value())) : source.hash;
}

void conclude(Result& result, const Context& context) {
  unmark_messages(result);
  Team(context).report(1);
  if (!context.warn) return;
  for (const std::string& warning : result.warnings) context.warn({warning});
}

}  // namespace shoal
