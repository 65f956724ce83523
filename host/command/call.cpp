#include "host/command/call.hpp"

#include <ctime>

#include "host/analyses/common/analysis.hpp"
#include "host/engine/device_list.hpp"
#include "host/stocks/reader.hpp"
#include "host/stocks/stocks.hpp"
#include "host/stocks/test_data.hpp"
#include "kernels/cpu/instruction_sets.hpp"

namespace shoal {
namespace {

/// 0 if it is not set.
int threads_from_environment() {
  const char* value = std::getenv("OMP_NUM_THREADS");
  return value == nullptr
             ? 0
             : static_cast<int>(std::clamp<long>(std::strtol(value, nullptr, 10), 0, max_threads));
}

std::string utc_text(std::chrono::system_clock::time_point time) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
  std::tm parts{};
  std::array<char, 32> text{};
  return {text.data(),
          std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%SZ", gmtime_r(&seconds, &parts))};
}

}  // namespace

Call::Call(const Command& chosen, Arguments given) : command(chosen), arguments(std::move(given)) {
  thread_count(arguments.execution.threads);
  static_cast<void>(NamedDevices(arguments.execution));
  kernels::cpu::find_instruction_set(arguments.instruction_set);
}

void Call::warn_early(const std::string& message) {
  if (is_among(warned_, message)) return;
  warn(message);
  warned_.push_back(message);
}

void Call::warn_of_result(const Result& result) const {
  for (const std::string& warning : result.warnings) {
    if (!is_among(warned_, warning)) warn(warning);
  }
}

void Call::warn_of_backend(const std::string& backend) const {
  const auto warn_if = [&](bool is_unused, const char* option) {
    if (is_unused) warn(fmt::format("{} has no effect on the {} back end", option, backend));
  };
  warn_if(backend != "cuda" && NamedDevices(arguments.execution).any(), "--device");
  warn_if(backend != "cuda" && arguments.execution.batch != 0, "--batch");
  warn_if(backend != "cpu" && !arguments.instruction_set.empty(), "--instruction-set");
}

void Call::note_gpu_choice(const std::vector<int>& devices, const Names& problems) const {
  if (problems.empty()) return;
  Names numbers;
  for (const int device : devices) numbers.push_back(std::to_string(device));
  const std::string gpus = (devices.size() == 1 ? "GPU " : "GPUs ") + joined(numbers, ", ");
  note(fmt::format("using {}, because {}", devices.empty() ? "the CPU" : gpus, joined(problems, "; ")));
}

Context Call::context_from_arguments() const {
  Context context{.execution = arguments.execution, .instruction_set = arguments.instruction_set};
  if (context.execution.threads == 0) context.execution.threads = threads_from_environment();
  return context;
}

void Call::note_sources(const std::vector<Source>& sources) {
  for (const Source& source : sources) {
    inputs_.push_back({source});
    for (const std::string& warning : source.warnings) warn(source.path + ": " + warning);
  }
}

void Call::note_stocks(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread) {
  Result result;
  warn_of_input(stocks, unread, result);
  for (const std::string& warning : result.warnings) warn(warning);
  warned_.insert(warned_.end(), result.warnings.begin(), result.warnings.end());
}

Dataset Call::read_series(const std::vector<TableSource>& sources, const ReadOptions& read) {
  Dataset data = read_dataset(open_documents(sources, read), read);
  note_sources(data.sources);
  note_stocks(data.stocks, data.left_out);
  input_hashes.push_back(content_hash(data.stocks));
  return data;
}

TestData Call::read_series_or_fits(const ReadOptions& read) {
  TestData data =
      arguments.data.empty() ? forage_fish(read) : test_data_from(open_documents(arguments.data, read), read);
  note_sources(data.sources);
  note_stocks(data.stocks, data.left_out);
  input_hashes.push_back(input_hash(data));
  return data;
}

void Call::note_table(const Source& source) {
  note_sources({source});
  input_hashes.push_back(source.hash);
}

Presentation Call::with_run_facts(Presentation presentation) const {
  RunFacts& run = presentation.run;
  run.command_line = arguments.as_typed;
  run.inputs = inputs_;
  run.seconds = std::chrono::duration<double>(std::chrono::system_clock::now() - started_).count();
  run.started = utc_text(started_);
  return presentation;
}

}  // namespace shoal
