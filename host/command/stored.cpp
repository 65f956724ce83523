#include "host/command/stored.hpp"

#include "host/command/job.hpp"
#include "host/report/report.hpp"

namespace shoal {
namespace {

void require_folder(const std::filesystem::path& path) {
  if (std::filesystem::is_directory(path)) return;
  throw input_error("{}: there is no such folder. Name one that --out wrote.", path.string());
}

}  // namespace

void warn_of_unfinished(const Call& call, const std::filesystem::path& folder) {
  if (!has_checkpoint(folder, next_checkpoint)) return;
  call.warn(folder.string() +
            " also holds a later job, which is not finished and was left out; --resume carries it on");
}

Checkpoint load_and_warn(const Call& call, const std::string& folder, const CheckpointFiles& files) {
  Names warnings;
  Checkpoint stored = load_job(folder, warnings, files);
  for (const std::string& warning : warnings) call.warn(warning);
  return stored;
}

StoredResult read_result(const std::filesystem::path& folder) {
  require_folder(folder);
  StoredResult stored{.summary = read_stored(folder / summary_name)};
  if (stored.summary.contains("shard"))
    throw input_error("{} holds one shard, which has no report. Join the shards with `shoal merge --out`.",
                      folder.string());
  stored.figure_data = read_stored(folder / figure_data_name);
  return stored;
}

void with_restored(const StoredResult& stored, const std::string& place,
                   const std::function<void(Presentation)>& use) {
  try {
    const Command& command = command_named(stored.summary["command"].text());
    if (command.restore == nullptr) throw input_error("`shoal {}` has no result", command.name);
    use(command.restore(stored));
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw input_error("{}: the stored result is not whole ({}). Run its command again.", place, error.what());
  }
}

std::vector<OutputFile> redrawn_report(const std::filesystem::path& folder,
                                       std::optional<double> figure_width_mm) {
  std::vector<OutputFile> files;
  with_restored(read_result(folder), folder.string(), [&](Presentation presentation) {
    presentation.figure_width_mm = figure_width_mm;
    files = report_files(presentation);
  });
  return files;
}

std::filesystem::path redraw_report(const Call& call, FolderRequest request,
                                    std::optional<double> figure_width_mm) {
  require_folder(request.path);
  request.overwrite = true;  // To draw the report again is to ask for that.
  OutputFolder folder(std::move(request));
  warn_of_unfinished(call, folder.path());
  folder.replace_files(redrawn_report(folder.path(), figure_width_mm));
  return folder.path() / "report.html";
}

}  // namespace shoal
