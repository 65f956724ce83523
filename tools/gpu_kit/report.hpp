// report.json and report.md. docs/gpu-kit.md describes their fields.
#pragma once

#include <filesystem>
#include <nlohmann/json.hpp>

#include "host/core/text.hpp"

namespace shoal::kit {

using Json = nlohmann::ordered_json;

enum class Status { passed, failed, skipped };
NLOHMANN_JSON_SERIALIZE_ENUM(Status, {{Status::passed, "passed"},
                                      {Status::failed, "failed"},
                                      {Status::skipped, "skipped"}})

/// One check or measurement, and one row of a table.
struct Step {
  std::string table;
  std::string name;
  Status status = Status::passed;
  std::string reason;
  Json facts = Json::object();
  Json timings = Json::object();  ///< all that depends on speed, which a rehearsal leaves out
  std::string command;
  std::string log;

  Step& fail(std::string why);
  Step& skip(std::string why);
};

class Report {
 public:
  /// Any report that the folder holds is first copied to `earlier-N`.
  Report(std::filesystem::path folder, const Names& stages);

  /// Records the machine. If this kit made the folder's earlier report on the same machine, the stages that
  /// are not being run again are copied from it.
  void describe_machine(const Json& machine, const Names& all_stages);
  /// The stand-in for the CUDA runtime has been seen. From now on no timing is written.
  void mark_as_rehearsal() { is_rehearsal_ = true; }
  [[nodiscard]] bool is_rehearsal() const { return is_rehearsal_; }

  /// Writes both files. A stage that has not ended counts as failed, in case this program is killed.
  /// The first stage finds the GPUs even if it was not asked for, and is then recorded only if it failed.
  void record(const std::string& stage, const std::vector<Step>& steps, bool has_ended, double seconds);

  [[nodiscard]] Json document() const;
  [[nodiscard]] std::filesystem::path log_folder() const { return folder_ / "check-logs"; }

 private:
  void write() const;

  std::filesystem::path folder_;
  Names chosen_;
  Json earlier_;
  Json machine_ = Json::object();
  Json stages_ = Json::array();
  bool is_rehearsal_ = false;
};

/// Formats Report::document() as the text of report.md.
std::string markdown_of(const Json& document);

}  // namespace shoal::kit
