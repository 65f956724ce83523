#include "tests/support/support.hpp"

#include <fstream>
#include <sstream>

#include "host/analyses/randomization/jobs.hpp"
#include "host/analyses/risk/risk.hpp"
#include "host/report/json_writer.hpp"
#include "host/report/presentation.hpp"
#include "kernels/stream.hpp"

namespace shoal::test {

std::string source_path(const std::string& relative) { return SHOAL_SOURCE_DIR "/" + relative; }

std::string shared_path(const std::string& relative) {
  const char* folder = std::getenv("SHOAL_SHARED");
  return (folder != nullptr ? std::string(folder) : source_path("../shared")) + "/" + relative;
}

Dataset example_series() {
  return read_stocks({example("series")}, {.attributes = {"region"}, .covariates = {"sst"}});
}

Scratch::Scratch() {
  std::string name = std::filesystem::temp_directory_path() / "shoal-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw std::runtime_error("cannot make " + name);
  path = name;
}

Scratch::~Scratch() { std::filesystem::remove_all(path); }

std::string Scratch::write(const std::string& name, std::string_view content) const {
  std::ofstream(path / name, std::ios::binary) << content;
  return path / name;
}

std::string error_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  ADD_FAILURE() << "no InputError was thrown";
  return "";
}

Config config_with(const std::vector<std::string>& assignments) {
  Config config;
  for (const std::string& assignment : assignments) config.set(assignment);
  return config;
}

Context on_backend(const std::string& backend, int threads) {
  return {.execution = {.backend = backend, .threads = threads}};
}

std::string all_fields(Field value) { return json_text(value, JsonLayout::indented); }

std::string file_of(const Output& output, const std::string& name) {
  std::ostringstream text;
  row_with(output.files(), &OutputFile::name, name).write(text);
  return text.str();
}

std::string conclusion_of(const Output& output) {
  return joined(output.presentation().page().conclusion, " ");
}

kernels::Experiment embedded_experiment(const Names& assignments) {
  const Team team;
  return make_run_job(forage_fish(), settings_with<RunSettings>(assignments), team)
      ->prepare(0, team)
      .experiment;
}

kernels::Experiment embedded_harvest(const Names& assignments) {
  Config config = config_with(assignments);
  config.set("preset=production");
  const Team team;
  return make_risk_job(set_up_risk(forage_fish(), settings_from<RiskSettings>(config), team), team)
      ->prepare(0, team)
      .experiment;
}

void expect_uniform(const std::vector<double>& p, int steps) {
  constexpr double critical_distance = 1.95;  // times 1/√n
  const auto count = static_cast<double>(p.size());
  double distance = 0;
  for (int step = 1; step <= steps; ++step) {
    const double level = static_cast<double>(step) / steps;
    const int below = count_where(p, [&](double each) { return each <= level + 1e-9; });
    distance = std::max(distance, std::abs(below / count - level));
  }
  EXPECT_LT(distance, critical_distance / std::sqrt(count));
}

std::string synthetic_table(int stocks, int years) {
  std::string table = "stock,year,biomass,catch\n";
  kernels::RandomStream random(99, kernels::Purpose::phases);
  for (int stock = 1; stock <= stocks; ++stock) {
    const double spread = 0.1 + 0.3 * random.uniform();
    double level = 0;
    for (int year = 2020 - years; year < 2020; ++year) {
      level = 0.9 * level + spread * random.normal();
      const double biomass = 5000 * std::exp(level);
      table += fmt::format("stock {},{},{:.1f},{:.1f}\n", stock, year, biomass,
                           biomass * (0.1 + 0.2 * random.uniform()));
    }
  }
  return table;
}

}  // namespace shoal::test
