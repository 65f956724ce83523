// Makes a dataset from columns in memory, tests it, and prints the result as the program would.
#include <cmath>
#include <iostream>
#include <shoal/analyses.hpp>
#include <shoal/table.hpp>

int main() {
  std::vector<double> years;
  std::vector<double> biomass;
  for (int t = 0; t < 50; ++t) {
    years.push_back(1970 + t);
    biomass.push_back(1000 * std::exp(std::sin(t / 5.0) + 0.3 * std::sin(t * t)));
  }
  const std::vector<double> catches(years.size(), 40);

  try {
    const shoal::Dataset data =
        shoal::make_dataset({{{"year", years}, {"biomass", biomass}, {"catch", catches}}, "made-up sprat"});

    shoal::RunSettings settings;
    settings.per_stock = true;
    settings.null.replicates = 10'000;

    shoal::Context context;
    context.execution.threads = 2;
    context.warn = [](const shoal::Warning& warning) { std::cerr << warning.message << '\n'; };

    const shoal::RunResult result = shoal::run(data, settings, context);
    std::cout << shoal::output_of(result).text();
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
