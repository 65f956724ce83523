#pragma once

#include <string>
#include <vector>

#include "host/io/csv.hpp"
#include "shoal/config.hpp"

namespace shoal {

/// Of summary.json and figures.json.
constexpr int result_format = 1;

using Warnings = std::vector<std::string>;

/// What an analysis returns.
struct Result {
  Json summary = Json::object();
  Json figure_data = Json::object();  ///< what the figures need beyond the summary
  Json run = Json::object();          ///< what goes under `run`, such as timings
  std::vector<OutputFile> files;
  Warnings warnings;

  /// Puts a list of objects in the summary, and writes it as KEY.csv.
  void add_table(const std::string& key, Json rows) {
    files.push_back(csv_file(key + ".csv", rows));
    with_room(summary)[key] = std::move(rows);
  }
};

/// What a result is a result of.
struct Provenance {
  std::string command;
  Config config;
  unsigned scope = 0;  ///< of the settings that the command reads
  std::string input_hash;
  bool embedded_input = false;
};

/// The JSON document of a result. Whatever may differ between two runs of one job goes in `run`.
Json result_document(const Provenance& provenance, const Result& result, const Json& run);

/// Stocks that an analysis could not use, each with its reason.
class LeftOut {
 public:
  void add(const std::string& stock, const std::string& reason) {
    rows_.push_back({{"stock", stock}, {"reason", reason}});
  }
  /// "A, B (reason); C (reason)".
  [[nodiscard]] std::string sentence() const;
  /// Adds the `left_out` table and a warning.
  void report(Result& result) const;

 private:
  Json rows_ = Json::array();
};

}  // namespace shoal
