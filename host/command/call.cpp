#include "host/command/call.hpp"

#include "host/engine/workers.hpp"
#include "host/stocks/input_warnings.hpp"
#include "host/stocks/reader.hpp"
#include "host/stocks/stocks.hpp"
#include "host/stocks/test_data.hpp"

namespace shoal {

Call::Call(const Command& chosen, Arguments given) : command(chosen), arguments(std::move(given)) {
  // Each of these throws if its option is wrong, which is better known before any input is read.
  thread_count(arguments.execution.threads);
  static_cast<void>(NamedDevices(arguments.execution));
  kernels::cpu::find_instruction_set(arguments.instruction_set);
}

void Call::warn_early(const std::string& message) {
  if (is_among(warned_, plain_text(message))) return;
  warn(message);
  warned_.push_back(plain_text(message));
}

void Call::warn_of_result(const Result& result) const {
  for (const std::string& warning : result.warnings) {
    if (!is_among(warned_, warning)) warn(with_marks(warning, result));
  }
}

void Call::warn_of_backends(const Names& backends) const {
  const auto warn_if = [&](bool is_given, const char* name, const char* used_by) {
    if (is_given && !is_among(backends, used_by))
      warn(fmt::format("{} has no effect on the {} back end", option(name), backends.back()));
  };
  warn_if(NamedDevices(arguments.execution).any(), "--device", "cuda");
  warn_if(arguments.execution.batch != 0, "--batch", "cuda");
  warn_if(!arguments.instruction_set.empty(), "--instruction-set", "cpu");
}

void Call::note_backend(const BackendFacts& chosen) const {
  Names numbers;
  for (const int device : chosen.devices) numbers.push_back(std::to_string(device));
  const std::string gpus = (numbers.size() == 1 ? "GPU " : "GPUs ") + joined(numbers, ", ");
  if (!chosen.gpu_problems.empty())
    note(fmt::format("using {}, because {}", numbers.empty() ? "the CPU" : gpus,
                     joined(chosen.gpu_problems, "; ")));
  warn_of_backends({chosen.backend});
}

Context Call::context_from_arguments() const {
  Context context{.execution = arguments.execution, .instruction_set = arguments.instruction_set};
  // Job scripts often set this for every program that they start.
  const char* threads = std::getenv("OMP_NUM_THREADS");
  if (context.execution.threads == 0 && threads != nullptr)
    context.execution.threads =
        static_cast<int>(std::clamp<long>(std::strtol(threads, nullptr, 10), 0, max_threads));
  return context;
}

WorkFacts Call::take_part(const Work& work) {
  const Team team(context());
  Workers workers(work.job, work.backend);
  workers.work(*work.ledger, team);
  team.check_stop();
  return {.ran_on = workers.describe()};
}

void Call::note_sources(const std::vector<Source>& sources) {
  for (const Source& source : sources) {
    inputs_.push_back({source});
    SHOAL_ASSERT(source.marked_warnings.size() == source.warnings.size());
    for (const std::string& warning : source.marked_warnings) warn(source.path + ": " + warning);
  }
}

void Call::note_stocks(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread) {
  Result result;
  warn_of_input(stocks, unread, result);
  for (const std::string& warning : result.warnings) {
    warn(warning);
    warned_.push_back(plain_text(warning));
  }
}

ReadOptions Call::read_options() const {
  ReadOptions read = arguments.read;
  if (command.add_columns != nullptr) command.add_columns(config, read);
  return read;
}

Dataset Call::read_series(const std::vector<TableSource>& sources, const ReadOptions& read) {
  Dataset data = read_dataset(open_documents(sources, read), read);
  note_sources(data.sources);
  note_stocks(data.stocks, data.left_out);
  input_hashes.push_back(content_hash(data.stocks));
  return data;
}

TestData Call::read_series_or_fits() {
  const ReadOptions read = read_options();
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

}  // namespace shoal
