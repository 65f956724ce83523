// Delivers a command's result to its folder and its caller.
#include <fmt/chrono.h>

#include "host/command/call.hpp"
#include "host/report/document.hpp"
#include "host/stocks/stocks.hpp"
#include "host/store/replacement.hpp"

namespace shoal {

FolderOptions Call::folder_options(const std::filesystem::path& path) const {
  return {.path = path,
          .possible_files = possible_files,
          .inputs = files_read,
          .overwrite = arguments.overwrite,
          .warn = [this](const std::string& message) { warn(message); }};
}

OutputFolder* Call::open_folder(FileNames may_write) {
  if (arguments.out.empty()) return nullptr;
  FolderOptions options = folder_options(arguments.out);
  options.may_write = std::move(may_write);
  folder_ = std::make_unique<OutputFolder>(std::move(options));
  return folder_.get();
}

void Call::open_result_folder() {
  if (arguments.dry_run || arguments.out.empty()) return;
  const Record settings = values_of(config, command.keys());
  admit_analysis(*open_folder(command.files(settings)), command.name, settings, joint_hash(input_hashes));
}

void Call::deliver_analysis(Presentation presentation) {
  SHOAL_ASSERT(arguments.dry_run || presentation.result->input_hash == joint_hash(input_hashes));
  std::exception_ptr failure;
  try {
    if (folder_) admit_numbers(*folder_, [&] { return digest_of(Summary{presentation}); });
  } catch (const InputError&) {
    failure = std::current_exception();
  }
  deliver(std::move(presentation), std::nullopt, failure);
}

void Call::deliver(Presentation presentation, const std::optional<CheckpointFiles>& checkpoint,
                   std::exception_ptr failure) {
  using Clock = std::chrono::system_clock;
  RunFacts& run = presentation.run;
  run.command_line = arguments.as_typed;
  run.inputs = inputs_;
  run.seconds = std::chrono::duration<double>(Clock::now() - started_).count();
  run.started = fmt::format("{:%Y-%m-%dT%H:%M:%SZ}", fmt::gmtime(Clock::to_time_t(started_)));
  presentation.figure_width_mm = arguments.figure_width_mm;
  if (folder_ && !failure) {
    defer_signals(true);
    try {
      folder_->replace_result(presentation, checkpoint);
    } catch (const std::exception&) {
      failure = std::current_exception();
    }
  }
  defer_signals(false);
  const bool is_shard = presentation.is_shard;
  try {
    // A shard's only output says that it is finished.
    if (!failure || !is_shard) {
      warn_of_result(*presentation.result);
      show(std::move(presentation));
    }
  } catch (const RunError&) {
    if (!failure) throw;
  }
  if (failure) std::rethrow_exception(failure);
  if (folder_ && !is_shard)
    note("wrote " + (folder_->path() / "report.html").string() + " and the tables beside it");
}

}  // namespace shoal
