#include "host/command/stored.hpp"

namespace shoal {

Option stored_folder_option() {
  return {
      .name = "DIR", .help = fmt::format("A folder that {} wrote", option("--out")), .argument = "folder"};
}

void require_stored_folder(const std::filesystem::path& path) {
  if (std::filesystem::is_directory(path)) return;
  throw input_error("{}: there is no such folder. Name one that {} wrote.", path.string(), option("--out"));
}

void warn_of_unfinished(const Call& call, const std::filesystem::path& folder) {
  if (!has_checkpoint(folder, next_checkpoint)) return;
  call.warn(folder.string() +
            " also holds a later job, which is not finished and was left out; --resume carries it on");
}

void settle_if_interrupted(const Call& call, const std::filesystem::path& folder) {
  if (!is_between_results(folder)) return;
  try {
    const FolderLock lock(folder, false, [&](const std::string& message) { call.warn(message); });
    settle_folder(folder);
  } catch (const InputError&) {
    // The folder is in use or read-only, so it is read as it stands.
  }
}

void check_against_manifest(const Call& call, const std::filesystem::path& folder) {
  Names changed = changed_files(folder);
  for (const char* name : {summary_name, figure_data_name}) {
    if (!is_among(changed, name)) continue;
    throw input_error(
        "{}: {} is not the file that {} lists, so the folder may mix two results. Copy the folder again, or "
        "run its command again. If you edited the file yourself, remove {}.",
        folder.string(), name, manifest_name, (folder / manifest_name).string());
  }
  std::erase_if(changed, [](const std::string& name) { return is_drawn(name); });
  if (!changed.empty())
    call.warn(fmt::format("{}: these files were edited, or belong to another result: {}", folder.string(),
                          listing(changed)));
}

StoredResult read_result(const std::filesystem::path& folder) {
  require_stored_folder(folder);
  StoredResult stored{.summary = read_stored(folder / summary_name)};
  if (stored.summary.contains("shard"))
    throw input_error("{} holds one shard, which has no report. Join the shards with {}.", folder.string(),
                      command_line("merge", {option("--out")}));
  stored.figure_data = read_stored(folder / figure_data_name);
  return stored;
}

void with_restored(const StoredResult& stored, const std::string& place,
                   const std::function<void(Presentation)>& use) {
  try {
    const Command& command = command_named(stored.summary["command"].text());
    if (command.restore == nullptr) throw input_error("{} has no result", command_line(command.name));
    use(command.restore(stored));
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw input_error("{}: the stored result is not whole ({}). Run its command again.", place,
                      message_of(error));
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

}  // namespace shoal
