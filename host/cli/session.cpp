#include "host/cli/session.hpp"

#include <fmt/chrono.h>
#include <unistd.h>

#include <cstring>
#include <sstream>

#include "host/cli/progress_bar.hpp"
#include "host/config/config.hpp"
#include "host/config/toml.hpp"
#include "host/engine/backend.hpp"
#include "host/io/files.hpp"
#include "host/io/reader.hpp"
#include "host/report/report.hpp"
#include "host/store/checkpoint.hpp"
#include "kernels/cpu/engine.hpp"

namespace shoal {
namespace {

/// A result as it would be stored, less what may differ between runs.
std::string comparable(Json document) {
  document.erase("run");
  return document.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

void print_text(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw RunError(fmt::format("cannot write to standard output: {}.", std::strerror(errno)));
  }
}

Session::Session(const Command& chosen, Options given, const Cluster& ranks)
    : command(chosen), options(std::move(given)), cluster(ranks) {
  thread_count(options.execution.threads);
  kernels::cpu::find_instruction_set(options.instruction_set);
  for (const auto& [name, values] : options.unused) {
    if (!values.empty()) warn(fmt::format("{} has no effect on `shoal {}`", name, command.name));
  }
}

void Session::configure(const std::function<void(Config&)>& plan) {
  for (const std::string& assignment : command.defaults) config.set(assignment);
  if (plan) plan(config);
  for (const std::string& path : options.configs) config.load(path);
  for (const std::string& assignment : options.assignments) {
    config.set(assignment);
    const std::string key = split_assignment(assignment, "--set").first;
    if ((find_setting(key, "--set").scope & command.scope) == 0)
      warn(fmt::format("the setting {} has no effect on `shoal {}`", key, command.name));
  }
  if (!options.preset.empty()) assign(config, "preset", options.preset, "--preset");
  std::vector<OwnOption> flags = command.own;
  flags.push_back({"--seed", "", "seed"});
  for (const OwnOption& flag : flags) {
    const auto given = options.named.find(flag.name);
    if (given == options.named.end() || given->second.empty()) continue;
    const Type type = find_setting(flag.key, flag.name).type;
    const std::string& last = given->second.back();
    assign(config, flag.key,
           type == Type::texts  ? Json(given->second)
           : type == Type::text ? Json(clean_text(last))
                                : parse_toml_value(last),
           flag.name);
  }
}

Workers Session::workers() const {
  return {thread_count(options.execution.threads),
          [bar = std::make_shared<ProgressBar>(!options.quiet)](double share) { bar->update(share); }};
}

void Session::note(std::string_view message) const {
  if (!options.quiet && cluster.rank == 0) std::fputs(fmt::format("shoal: {}\n", message).c_str(), stderr);
}

void Session::note_sources(const std::vector<Source>& sources) {
  for (const Source& source : sources) {
    inputs_.push_back({{"path", source.path},
                       {"hash", source.hash},
                       {"layout", source.layout},
                       {"warnings", source.warnings}});
    for (const std::string& warning : source.warnings) warn(source.path + ": " + warning);
  }
}

Dataset Session::read_series(const std::vector<std::string>& paths, const ReadOptions& read) {
  Dataset data = read_stocks(paths, read);
  note_sources(data.sources);
  input_hashes += content_hash(data.stocks);
  return data;
}

OutputFolder* Session::folder() {
  if (!folder_ && !options.out.empty())
    folder_ = std::make_unique<OutputFolder>(options.out, options.overwrite);
  return folder_.get();
}

Json Session::document_of(const Provenance& provenance, const Result& result, const Json& run) const {
  const std::chrono::duration<double> elapsed = std::chrono::system_clock::now() - started_;
  return result_document(
      provenance, result,
      joined({{"command_line", options.command_line},
              {"inputs", inputs_},
              {"seconds", elapsed.count()},
              {"started", fmt::format("{:%Y-%m-%dT%H:%M:%S}Z",
                                      fmt::gmtime(std::chrono::system_clock::to_time_t(started_)))}},
             run));
}

void Session::print(const Json& document) const {
  for (const Json& warning : document["warnings"]) warn(text(warning));
  if (options.json) return print_text(json_text(document));
  if (command.name != "fit" || isatty(STDOUT_FILENO) != 0) return print_text(terminal_text(document));
  // Sent to a file or a pipe, the fit is the table that `run` reads.
  std::ostringstream table;
  write_csv(table, document["table"]);
  print_text(table.str());
}

void Session::store(Json document, const Result& result) {
  std::vector<OutputFile> files = result.files;
  if (!document.contains("shard")) {
    const Json figure_data = joined({{"format_version", result_format}}, result.figure_data);
    files.push_back(text_file("figures.json", figure_data.dump() + "\n"));
    files.push_back(text_file("settings.toml", repeat_toml(document)));
    for (OutputFile& file : report_files(document, figure_data)) files.push_back(std::move(file));
  }
  folder()->write(files, document);
  if (!document.contains("shard"))
    note("wrote " + (folder()->path() / "report.html").string() + " and the tables beside it");
}

void Session::deliver(const Provenance& provenance, const Result& result, const Json& run) {
  // Each of the two outputs is tried even if the other fails, so that a full disk does not lose the result.
  const Json document = document_of(provenance, result, run);
  std::exception_ptr failure;
  try {
    print(document);
  } catch (const RunError&) {
    failure = std::current_exception();
  }
  if (folder() != nullptr) store(document, result);
  if (failure) std::rethrow_exception(failure);
}

int Session::analyse(const std::function<Result()>& analysis, const Json& run) {
  constexpr std::size_t one_hash = 32;
  const Provenance provenance{command.name, config, command.scope,
                              input_hashes.size() > one_hash ? hash_of(input_hashes) : input_hashes};
  const Json previous = folder() != nullptr ? folder()->previous() : Json();
  const Json blank = document_of(provenance, {}, run);
  for (const char* key : {"command", "config", "input_hash"}) {
    if (!previous.is_null() && previous.value(key, Json()) != blank[key])
      folder()->refuse(fmt::format("its {} differs", key));
  }
  if (folder() != nullptr && has_checkpoint(folder()->path())) folder()->refuse("a checkpoint");
  const Result result = analysis();
  if (folder() != nullptr) remove_checkpoint(folder()->path());
  if (!previous.is_null() && comparable(previous) != comparable(document_of(provenance, result, run)))
    folder()->refuse("its numbers differ");
  deliver(provenance, result, run);
  return result.summary.value("agrees", true) ? 0 : 1;
}

}  // namespace shoal
