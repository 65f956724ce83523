#include "tools/gpu_kit/report.hpp"

#include <algorithm>
#include <fstream>

#include "host/core/files.hpp"

namespace shoal::kit {
namespace {

namespace fs = std::filesystem;

constexpr int format_version = 1;
constexpr const char* not_begun = "the check ended before this stage began";

Json json_of(const Step& step) {
  return {{"table", step.table},     {"name", step.name},   {"status", step.status},
          {"reason", step.reason},   {"facts", step.facts}, {"timings", step.timings},
          {"command", step.command}, {"log", step.log}};
}

/// Each different reason once, after the steps that it holds for.
std::string reasons_of(const std::vector<Step>& steps, Status status) {
  nlohmann::ordered_map<std::string, Names> by_reason;
  for (const Step& step : steps) {
    if (step.status == status) by_reason[step.reason].push_back(step.name);
  }
  Names parts;
  for (const auto& [reason, names] : by_reason) {
    const std::string subject = names.size() > 3 ? counted(names.size(), "step") : joined(names, " and ");
    const std::string verb = Json(status);
    parts.push_back(names.size() == steps.size() ? reason : fmt::format("{} {} ({})", subject, verb, reason));
  }
  return joined(parts, "; ");
}

Status status_of(const std::vector<Step>& steps) {
  for (const Status status : {Status::failed, Status::passed}) {
    if (std::any_of(steps.begin(), steps.end(), [&](const Step& step) { return step.status == status; }))
      return status;
  }
  return Status::skipped;
}

std::string verdict_of(const Json& stages, const Json& machine, bool is_rehearsal) {
  const auto any = [&](const char* field, const Json& value) {
    return std::any_of(stages.begin(), stages.end(),
                       [&](const Json& stage) { return stage[field] == value; });
  };
  if (any("status", Status::failed)) return "failed";
  if (any("reason", not_begun)) return "unfinished";
  if (is_rehearsal) return "rehearsal";
  if (machine.value("gpus", Json()).empty()) return "no GPU";
  return any("status", Status::passed) ? "passed" : "nothing checked";
}

void write_whole(const fs::path& path, const std::string& text) {
  const fs::path next = path.string() + ".next";
  write_file(next, [&](std::ostream& out) { out << text; });
  fs::rename(next, path);
}

}  // namespace

Step& Step::fail(std::string why) {
  status = Status::failed;
  reason = std::move(why);
  return *this;
}

Step& Step::skip(std::string why) {
  status = Status::skipped;
  reason = std::move(why);
  return *this;
}

Report::Report(fs::path folder, const Names& stages)
    : folder_(std::move(folder)),
      chosen_(stages),
      earlier_(Json::parse(std::ifstream(folder_ / "report.json"), nullptr, false)) {
  fs::create_directories(folder_);
  fs::path copy;
  for (int number = 1; copy.empty() || is_there(copy); ++number)
    copy = folder_ / fmt::format("earlier-{}", number);
  for (const fs::path& path : {folder_ / "report.json", folder_ / "report.md", log_folder()}) {
    if (!fs::exists(path)) continue;
    fs::create_directory(copy);
    fs::copy(path, copy / path.filename(), fs::copy_options::recursive);
  }
  for (const std::string& stage : stages) {
    stages_.push_back(
        {{"name", stage}, {"status", Status::skipped}, {"reason", not_begun}, {"steps", Json::array()}});
  }
  write();
}

void Report::describe_machine(const Json& machine, const Names& all_stages) {
  machine_ = machine;
  if (!earlier_.is_object() || earlier_["format_version"] != format_version || earlier_["machine"] != machine)
    return;
  if (earlier_["rehearsal"] == true) mark_as_rehearsal();
  Json merged = Json::array();
  for (const std::string& name : all_stages) {
    for (const Json& stage : is_among(chosen_, name) ? stages_ : earlier_["stages"]) {
      if (stage.at("name") == name) merged.push_back(stage);
    }
  }
  stages_ = merged;
}

void Report::record(const std::string& stage, const std::vector<Step>& steps, bool has_ended,
                    double seconds) {
  if (!is_among(chosen_, stage)) {
    if (!has_ended || status_of(steps) != Status::failed) return;
    if (stages_.front()["name"] != stage) stages_.insert(stages_.begin(), Json{{"name", stage}});
  }
  const Status status = has_ended ? status_of(steps) : Status::failed;
  Json entry{{"name", stage},
             {"status", status},
             {"reason", has_ended ? reasons_of(steps, status == Status::failed ? status : Status::skipped)
                                  : "the check was cut off during this stage"},
             {"seconds", seconds},
             {"steps", Json::array()}};
  for (const Step& step : steps) entry["steps"].push_back(json_of(step));
  for (Json& known : stages_) {
    if (known["name"] == stage) known = entry;
  }
  write();
}

Json Report::document() const {
  Json stages = stages_;
  if (is_rehearsal_) {
    for (Json& stage : stages) {
      for (Json& step : stage["steps"]) {
        for (Json& timing : step["timings"]) timing = nullptr;
      }
    }
  }
  return {{"format_version", format_version},
          {"verdict", verdict_of(stages, machine_, is_rehearsal_)},
          {"rehearsal", is_rehearsal_},
          {"machine", machine_},
          {"stages", stages}};
}

void Report::write() const {
  const Json whole = document();
  write_whole(folder_ / "report.json", whole.dump(1, ' ', false, Json::error_handler_t::replace) + "\n");
  write_whole(folder_ / "report.md", markdown_of(whole));
}

}  // namespace shoal::kit
