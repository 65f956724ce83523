#include "host/stocks/stocks.hpp"

#include <cmath>

#include "host/core/files.hpp"
#include "host/core/limits.hpp"
#include "host/core/message.hpp"
#include "shoal/model.hpp"

namespace shoal {
namespace {

void check_series(const Stock& stock, const std::string& name, const std::vector<double>& series,
                  bool is_signed = false) {
  if (series.size() != stock.biomass.size()) {
    throw input_error(
        "{}: its series differ in length: {} has {} and biomass {}. Fill absent years with NaN.", stock.name,
        name, counted(series.size(), "year"), stock.biomass.size());
  }
  for (std::size_t t = 0; t < series.size(); ++t) {
    const bool is_negative = series[t] < 0 && !is_signed;
    const bool is_too_large = std::abs(series[t]) > limits::largest_value;
    if (!is_negative && !is_too_large) continue;
    throw input_error("{}: {} in {} is {}, which is {}. Correct it, or if it means missing, make it NaN.",
                      stock.name, name, stock.first_year + static_cast<int>(t), series[t],
                      is_negative ? "negative" : "too large to be real");
  }
}

}  // namespace

void check_stocks(std::span<const Stock> stocks) {
  for (const Stock& stock : stocks) {
    if (std::ssize(stock.biomass) > limits::year_span) {
      throw input_error("{}: it has {}, over the limit of {}. Shorten it.", stock.name,
                        counted(stock.biomass.size(), "year"), limits::year_span);
    }
    if (std::abs(std::int64_t{stock.first_year}) > limits::last_year) {
      throw input_error("{}: its first year is {}. Give a calendar year.", stock.name, stock.first_year);
    }
    if (stock.catch_scale <= 0 || std::isinf(stock.catch_scale)) {
      throw input_error("{}: its catch_scale is {}. Give a positive factor, or NaN if there is none.",
                        stock.name, stock.catch_scale);
    }
    check_series(stock, "biomass", stock.biomass);
    check_series(stock, "catch", stock.catches);
    check_series(stock, "the exploitation rate", stock.exploitation);
    check_series(stock, "F", stock.fishing_mortality);
    if (stock.no_fishing.kind != BiomassKind::none) {
      check_series(stock, "the biomass without fishing", stock.no_fishing.unfished);
      check_series(stock, "the biomass with fishing", stock.no_fishing.fished);
    }
    for (const auto& [name, covariate] : stock.covariates) check_series(stock, name, covariate, true);
  }
}

std::string content_hash(const std::vector<Stock>& stocks) {
  std::string hashes;
  for (const Stock& stock : stocks) {
    std::string bytes =
        fmt::format("{}\n{}\n{}\n", stock.name, name_of(stock.biomass_kind), stock.catch_scale);
    const auto add = [&](const std::vector<double>& series) {
      for (std::size_t t = 0; t < series.size(); ++t) {
        const std::array<double, 2> entry{static_cast<double>(stock.first_year + t), series[t]};
        if (present(series[t])) bytes.append(reinterpret_cast<const char*>(entry.data()), sizeof entry);
      }
      bytes += '\n';
    };
    for (const auto* series : {&stock.biomass, &stock.catches, &stock.exploitation, &stock.fishing_mortality})
      add(*series);
    for (const auto& covariate : stock.covariates) add(covariate.second);
    for (const auto& attribute : stock.attributes) bytes += attribute.second + '\n';
    hashes += hash_of(bytes);
  }
  return hash_of(hashes);
}

std::string joint_hash(const std::vector<std::string>& hashes) {
  const std::string all = joined(hashes, "");
  return all.empty() || is_among(hashes, all) ? all : hash_of(all);
}

}  // namespace shoal
