#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/fit/fitted_data.hpp"

namespace shoal {

FitResult fit(const TestData& data, const FitSettings& settings, const Context& context) {
  auto result = begun<FitResult>(settings);
  take_input(data, result);
  warn_of_unused(unused_in_fit(settings), result);
  const FittedData fits = fit_data(data, settings, Team(context));
  for (const StockFit& row : fits.fitted()) {
    result.fits.push_back({.stock = row.stock,
                           .fit_years = row.fit_years,
                           .sigma = row.sigma,
                           .beta = row.beta,
                           .beta_se = row.beta_se,
                           .mortality = row.mortality,
                           .phi = row.phi});
  }
  result.table = fits.table;
  add_warnings(fits.warnings, result);
  leave_out(fits.left_out, result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
