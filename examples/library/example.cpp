// Runs the randomization test on a file of series, or with no argument on the embedded table.
#include <iostream>
#include <shoal/shoal.hpp>

int main(int argc, char** argv) {
  try {
    shoal::Config config("paper");
    config.set("replicates=2000");
    const shoal::TestResult result =
        argc > 1 ? shoal::run_randomization_test(shoal::read_stocks({argv[1]}), config)
                 : shoal::run_randomization_test(config);
    for (const shoal::Statistic& statistic : result.statistics) {
      std::cout << statistic.name << ": observed " << statistic.observed << ", null " << statistic.null_mean
                << ", P " << statistic.p << '\n';
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
