#include "host/cli/session.hpp"

#include <unistd.h>

#include <cstring>
#include <ctime>
#include <iostream>

#include "host/analyses/common/analysis.hpp"
#include "host/cli/failure.hpp"
#include "host/cli/idle_options.hpp"
#include "host/cli/progress_bar.hpp"
#include "host/cli/screen.hpp"
#include "host/cli/signals.hpp"
#include "host/engine/checkpoint.hpp"
#include "host/input/config.hpp"
#include "host/input/stocks.hpp"
#include "host/input/test_data.hpp"
#include "host/output/document.hpp"
#include "host/output/report.hpp"
#include "kernels/cpu/instruction_sets.hpp"

namespace shoal {
namespace {

void write_output(const std::function<void(std::ostream&)>& write) {
  write(std::cout);
  if (std::cout.flush()) return;
  if (errno == EPIPE) throw OutputClosed();
  throw RunError(fmt::format("cannot write to standard output: {}.", std::strerror(errno)));
}

/// Every argument that may name a file.
Names named_files(const Options& options) {
  Names files = options.data;
  files.insert(files.end(), options.configs.begin(), options.configs.end());
  files.push_back(options.read.stock_table);
  for (const auto& [name, text] : options.texts) files.push_back(text);
  return files;
}

/// Of the settings, those that the stored result has too. An earlier release had fewer.
Record known_to(const SummaryDigest& stored, Record settings) {
  const Value& config = stored.heading["config"];
  if (!config.is_record()) return settings;
  const Record known = flat_settings(config.record());
  std::erase_if(settings.entries, [&](const Named<Value>& setting) { return !known.contains(setting.name); });
  return settings;
}

/// Job scripts often set it for every program that they start. 0 if it is not set.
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

void print_text(std::string_view text) {
  write_output([&](std::ostream& out) { out << text; });
}

Session::Session(const Command& chosen, Options given, Cluster& ranks)
    : command(chosen), options(std::move(given)), cluster(ranks), files_read(named_files(options)) {
  thread_count(options.execution.threads);
  kernels::cpu::find_instruction_set(options.instruction_set);
  for (const std::string& warning : idle_options(command, options)) warn(warning);
}

void Session::warn_early(const std::string& message) {
  if (is_among(warned_, message)) return;
  warn(message);
  warned_.push_back(message);
}

void Session::warn_of_backend(const std::string& backend) const {
  for (const std::string& warning : idle_on_backend(options, backend)) warn(warning);
}

Context Session::context() const {
  Context context{.execution = options.execution, .instruction_set = options.instruction_set};
  int& threads = context.execution.threads;
  if (threads == 0) threads = threads_from_environment();
  if (threads == 0 && (command.takes & Takes::long_work) != 0) threads = cluster.cores;
  context.progress = [bar = std::make_shared<ProgressBar>(!options.quiet && cluster.rank == 0)](
                         double share) { bar->update(share); };
  return context;
}

void Session::note(std::string_view message) const {
  if (!options.quiet && cluster.rank == 0) print_message(message);
}

void Session::note_sources(const std::vector<Source>& sources) {
  for (const Source& source : sources) {
    inputs_.push_back({source});
    for (const std::string& warning : source.warnings) warn(source.path + ": " + warning);
  }
}

void Session::note_stocks(const std::vector<Stock>& stocks,
                          const std::map<std::string, std::string>& unread) {
  Result result;
  warn_of_input(stocks, unread, result);
  for (const std::string& warning : result.warnings) warn(warning);
  warned_.insert(warned_.end(), result.warnings.begin(), result.warnings.end());
}

Dataset Session::read_series(const std::vector<std::string>& paths, const ReadOptions& read) {
  Dataset data = read_stocks(paths, read);
  note_sources(data.sources);
  note_stocks(data.stocks, data.left_out);
  input_hashes.push_back(content_hash(data.stocks));
  return data;
}

TestData Session::read_series_or_fits(const ReadOptions& read) {
  if (cluster.ranks > 1 && is_among(options.data, "-"))
    throw InputError("under MPI only rank 0 gets standard input. Name a file that every rank can read.");
  TestData data = options.data.empty() ? forage_fish(read) : read_test_data(options.data, read);
  note_sources(data.sources);
  note_stocks(data.stocks, data.left_out);
  input_hashes.push_back(input_hash(data));
  return data;
}

void Session::note_table(const Source& source) {
  note_sources({source});
  input_hashes.push_back(source.hash);
}

void Session::warn_of_unfinished(const std::filesystem::path& folder) const {
  if (!has_checkpoint(folder, next_checkpoint)) return;
  warn(folder.string() +
       " also holds a later job, which is not finished and was left out; --resume carries it on");
}

FolderRequest Session::folder_request(const std::filesystem::path& path) const {
  // The tasks of a launcher may each run one command that takes no ranks, and then they take turns.
  const bool waits = !cluster.launch.is_alone() && (command.takes & Takes::long_work) == 0;
  return {.path = path,
          .inputs = files_read,
          .overwrite = options.overwrite,
          .waits = waits,
          .warn = [this](const std::string& message) { warn(message); }};
}

OutputFolder* Session::open_folder(FileNames may_write) {
  if (options.out.empty()) return nullptr;
  FolderRequest request = folder_request(options.out);
  request.may_write = std::move(may_write);
  folder_ = std::make_unique<OutputFolder>(std::move(request));
  return folder_.get();
}

Presentation Session::with_run_facts(Presentation presentation) const {
  presentation.figure_width_mm = options.figure_width_mm;
  RunFacts& run = presentation.run;
  run.command_line = options.command_line;
  run.inputs = inputs_;
  run.seconds = std::chrono::duration<double>(std::chrono::system_clock::now() - started_).count();
  run.started = utc_text(started_);
  return presentation;
}

void Session::print(const Presentation& presentation) const {
  for (const std::string& warning : presentation.result->warnings) {
    if (!is_among(warned_, warning)) warn(warning);
  }
  if (options.json) return write_output([&](std::ostream& out) { write_summary(out, presentation); });
  // Sent to a file or a pipe, the fit is the table that `run` reads.
  if (command.name == "fit" && isatty(STDOUT_FILENO) == 0)
    return write_output(presentation.tables.at(0).write);
  print_text(terminal_text(presentation, screen_width(STDOUT_FILENO)));
}

void Session::deliver(Presentation presentation, const std::optional<CheckpointFiles>& checkpoint,
                      std::exception_ptr failure) {
  presentation = with_run_facts(std::move(presentation));
  if (folder_ && !failure) {
    ignore_stop_signals();
    try {
      folder_->replace_result(presentation, checkpoint);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
  }
  obey_stop_signals();
  try {
    // A shard's only output says that it is finished.
    if (!failure || !presentation.is_shard) print(presentation);
  } catch (const RunError&) {
    if (!failure) throw;
  }
  if (failure) std::rethrow_exception(failure);
  if (folder_ && !presentation.is_shard)
    note("wrote " + (folder_->path() / "report.html").string() + " and the tables beside it");
}

void Session::check_folder() {
  const Record settings = values_of(config, command.keys());
  if (open_folder(FileNames(command.name, settings)) == nullptr) return;
  if (const std::optional<SummaryDigest>& previous = folder_->previous()) {
    const std::string hash = joint_hash(input_hashes);
    const Record wanted{
        {{"command", command.name},
         {"config", nested_settings(folder_->keeps_previous() ? known_to(*previous, settings) : settings)},
         {"input_hash", hash.empty() ? Value() : hash}}};
    for (const auto& [name, value] : wanted) {
      if (previous->heading[name] != value) folder_->refuse(fmt::format("its {} differs", name));
    }
    if (!options.overwrite) folder_->note_same_job();
  }
  if (has_checkpoint(folder_->path()) || has_checkpoint(folder_->path(), next_checkpoint))
    folder_->refuse("a checkpoint");
  folder_->check_clashes();
}

void Session::deliver_analysis(Presentation presentation) {
  SHOAL_ASSERT(presentation.result->input_hash == joint_hash(input_hashes));
  std::exception_ptr failure;
  // A result of release 1.0 lacks the later fields, and the script that made it must still run.
  const bool is_repeat = folder_ && folder_->previous() && !options.overwrite && !folder_->keeps_previous();
  try {
    if (is_repeat && folder_->previous()->hash != digest_of(presentation).hash)
      folder_->refuse("its numbers differ");
  } catch (const InputError&) {
    failure = std::current_exception();
  }
  deliver(std::move(presentation), std::nullopt, failure);
}

}  // namespace shoal
