#include "host/cli/session.hpp"

#include <unistd.h>

#include <cstring>
#include <iostream>

#include "host/cli/arguments.hpp"
#include "host/cli/failure.hpp"
#include "host/cli/unused_options.hpp"
#include "host/cli/screen.hpp"
#include "host/cli/signals.hpp"
#include "host/command/progress_bar.hpp"
#include "host/engine/checkpoint.hpp"
#include "host/settings/config.hpp"
#include "host/stocks/stocks.hpp"
#include "host/report/document.hpp"
#include "host/report/report.hpp"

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

}  // namespace

void print_text(std::string_view text) {
  write_output([&](std::ostream& out) { out << text; });
}

Session::Session(const Command& chosen, Options given, Cluster& ranks)
    : Call(chosen, arguments_of(chosen, given)),
      options(std::move(given)),
      cluster(ranks),
      files_read(named_files(options)) {
  for (const std::string& warning : unused_options(command, options)) warn(warning);
  if (cluster.ranks > 1 && is_among(options.data, "-"))
    throw InputError("under MPI only rank 0 gets standard input. Name a file that every rank can read.");
}

Context Session::context() const {
  Context context = context_from_arguments();
  int& threads = context.execution.threads;
  if (threads == 0 && command.has(Takes::long_work)) threads = cluster.cores;
  if (options.quiet || cluster.rank > 0) return context;
  const auto write = [](const std::string& text) { std::fputs(text.c_str(), stderr); };
  const auto bar = std::make_shared<ProgressBar>(write, isatty(STDERR_FILENO) != 0);
  context.progress = [bar](double share) { bar->update(share); };
  return context;
}

void Session::note(std::string_view message) const {
  if (!options.quiet && cluster.rank == 0) print_message(message);
}

FolderRequest Session::folder_request(const std::filesystem::path& path) const {
  // The tasks of a launcher may each run one command that takes no ranks, and then they take turns.
  const bool waits = !cluster.launch.is_alone() && !command.has(Takes::long_work);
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

void Session::print(const Presentation& presentation) const {
  warn_of_result(*presentation.result);
  if (options.json) return write_output([&](std::ostream& out) { write_summary(out, presentation); });
  // Sent to a file or a pipe, the fit is the table that `run` reads.
  if (command.name == "fit" && isatty(STDOUT_FILENO) == 0)
    return write_output(presentation.tables.at(0).write);
  print_text(terminal_text(presentation, screen_width(STDOUT_FILENO)));
}

void Session::deliver(Presentation presentation, const std::optional<CheckpointFiles>& checkpoint,
                      std::exception_ptr failure) {
  presentation = with_run_facts(std::move(presentation));
  presentation.figure_width_mm = options.figure_width_mm;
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

void Session::before_analysis() {
  if (options.dry_run) return;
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
  SHOAL_ASSERT(options.dry_run || presentation.result->input_hash == joint_hash(input_hashes));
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
