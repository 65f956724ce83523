#include "tests/support/support.hpp"

#include <sys/wait.h>

#include <fstream>

#include "host/analyses/randomization/jobs.hpp"
#include "host/analyses/risk/risk.hpp"
#include "host/core/files.hpp"
#include "host/input/sheet_table.hpp"
#include "kernels/stream.hpp"

namespace shoal::test {

std::string source_path(const std::string& relative) { return SHOAL_SOURCE_DIR "/" + relative; }

std::string shared_path(const std::string& relative) {
  const char* folder = std::getenv("SHOAL_SHARED");
  return (folder != nullptr ? std::string(folder) : source_path("../shared")) + "/" + relative;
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

Finished shell(const std::string& command) {
  const Scratch scratch;
  const std::string script = scratch.write("script", "PATH='" SHOAL_BINARY_DIR "':$PATH\n" + command + "\n");
  const int status = std::system(
      fmt::format("bash {} >{} 2>{} </dev/null", script, scratch / "out", scratch / "err").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_bytes(scratch / "out"),
          read_bytes(scratch / "err")};
}

Json without_run(const std::string& document) {
  Json result = Json::parse(document);
  result.erase("run");
  return result;
}

Json shoal_json(const std::string& arguments) {
  const Finished finished = shell("shoal " + arguments + " --json");
  if (finished.status != 0) throw std::runtime_error("shoal " + arguments + " failed: " + finished.err);
  return without_run(finished.out);
}

std::string refusal(const std::string& arguments, int status) {
  const Finished finished = shell("shoal " + arguments);
  EXPECT_EQ(finished.status, status) << arguments << "\n" << finished.err;
  return finished.err;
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

kernels::Experiment embedded_experiment(const std::vector<std::string>& assignments) {
  std::vector<Source> sources;
  return make_run_job(read_test_input({}, {}, sources), config_with(assignments))->prepare(0).experiment;
}

kernels::Experiment embedded_harvest(const std::vector<std::string>& assignments) {
  std::vector<Source> sources;
  Config config = config_with(assignments);
  config.set("preset=production");
  return make_risk_job(read_test_input({}, {}, sources), config)->prepare(0).experiment;
}

Json csv_rows(const std::string& path) {
  const Sheet sheet = parse_delimited(read_bytes(path), ",", path);
  Json rows = Json::array();
  for (std::size_t row = 1; row < sheet.rows(); ++row) {
    Json& entry = rows.emplace_back(Json::object());
    for (std::size_t column = 0; column < sheet.width(0); ++column) {
      const std::string cell(sheet.cell(row, column));
      const auto value = parse_number(cell, Decimal::point);
      entry[std::string(sheet.cell(0, column))] = value ? Json(*value) : cell.empty() ? Json() : Json(cell);
    }
  }
  return rows;
}

Json json_file(const std::string& path) { return Json::parse(read_bytes(path)); }

std::map<std::string, Json> by_key(const Json& rows, const std::string& key) {
  std::map<std::string, Json> result;
  for (const Json& row : rows) result[text(row[key])] = row;
  return result;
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
