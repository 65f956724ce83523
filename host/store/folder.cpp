#include "host/store/folder.hpp"

#include <fstream>

#include "host/core/files.hpp"
#include "host/report/document.hpp"

namespace shoal {
namespace {

namespace fs = std::filesystem;

/// Finds the checkpoint, if any, that keeps one of its two copies under this file name.
std::optional<CheckpointFiles> checkpoint_named(const std::string& name) {
  for (const CheckpointFiles& files : {main_checkpoint, next_checkpoint}) {
    if (name == files[0] || name == files[1]) return files;
  }
  return std::nullopt;
}

/// Whether `input` is the file at `path` or lies under it, by whatever links.
bool leads_into(const std::string& input, const fs::path& path) {
  std::error_code absent;
  for (fs::path at = fs::canonical(input == "-" ? "/dev/stdin" : input, absent); at.has_relative_path();
       at = at.parent_path()) {
    if (fs::equivalent(at, path, absent)) return true;
  }
  return false;
}

/// Keeps `path` in `saved`. A file is copied, as the transaction replaces it. A folder or a link is moved.
void keep_in(const fs::path& saved, const fs::path& path) {
  const fs::path kept = saved / path.filename();
  if (fs::is_symlink(path)) {
    // The link must keep its target from one level down. An absolute target replaces the "..".
    fs::create_symlink(".." / fs::read_symlink(path), kept);
    fs::remove(path);
  } else if (fs::is_regular_file(path) && std::ifstream(path)) {
    duplicate_file(path, kept);
  } else {
    fs::rename(path, kept);
  }
}

}  // namespace

OutputFolder::OutputFolder(FolderOptions options)
    : options_(std::move(options)), lock_(path(), options_.waits, options_.warn) {
  settle_folder(path());
  manifest_ = read_manifest(path());
  if (!fs::exists(path() / summary_name)) return;
  previous_ = digest_of_file(path() / summary_name);
  // A copy made with `cp folder/*` has no manifest.
  const FileNames possible = options_.possible_files(*previous_);
  for (const std::string& name : previous_->files) {
    if (possible.includes(name)) manifest_.try_emplace(name);
  }
}

OutputFolder::Author OutputFolder::author_of(const std::string& name) const {
  if (const auto files = checkpoint_named(name)) {
    const bool is_folder = fs::is_directory(path() / name);
    return !is_folder && has_whole_checkpoint(path(), *files) ? Author::shoal : Author::user;
  }
  const auto listed = manifest_.find(name);
  if (listed == manifest_.end()) return Author::user;
  if (listed->second.empty()) return Author::unknown;
  return has_hash(path() / name, listed->second) ? Author::shoal : Author::editor;
}

bool OutputFolder::keeps_previous() const { return author_of(summary_name) == Author::unknown; }

void OutputFolder::keep_previous() {
  for (auto& [name, hash] : manifest_) hash.clear();
}

Names OutputFolder::names_at_risk() const {
  Names names = names_in(path());
  std::erase_if(names, [&](const std::string& name) {
    return !options_.may_write.includes(name) && !manifest_.contains(name) && !checkpoint_named(name);
  });
  return names;
}

std::optional<std::string> OutputFolder::input_at(const std::string& name) const {
  for (const std::string& input : options_.inputs) {
    if (leads_into(input, path() / name)) return input == "-" ? "standard input" : input;
  }
  return std::nullopt;
}

void OutputFolder::refuse_inputs(const Names& names) const {
  for (const std::string& name : names) {
    const std::optional<std::string> input = input_at(name);
    if (!input) continue;
    const bool is_own_settings = is_same_job_ && name == settings_name && manifest_.contains(name) &&
                                 author_of(name) != Author::editor;
    if (is_own_settings) continue;
    throw input_error(
        "{}: the result would replace or remove {}, which this command reads as {}. Choose another "
        "folder, or read a copy of that file.",
        folder_name(path()), name, *input);
  }
}

void OutputFolder::refuse_users_files(const Names& names) const {
  if (options_.overwrite) return;
  for (const std::string& name : names) {
    const Author author = author_of(name);
    if (author != Author::user && author != Author::editor) continue;
    throw input_error(
        "{}: {} is there, and {}. Choose another folder, or move that file away; {} moves it "
        "aside for you.",
        folder_name(path()), name,
        author == Author::user ? "shoal did not write it" : "it has changed since shoal wrote it",
        option("--overwrite"));
  }
}

void OutputFolder::check_clashes() const {
  const Names names = names_at_risk();
  refuse_inputs(names);
  refuse_users_files(names);
}

void OutputFolder::set_aside(const Names& names) const {
  if (names.empty()) return;
  fs::path saved;
  for (int number = 1; saved.empty() || is_there(saved); ++number)
    saved = path() / fmt::format("saved-{}", number);
  try {
    fs::create_directory(saved);
    for (const std::string& name : names) keep_in(saved, path() / name);
    flush_to_disk(saved);
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot move {} aside to {}: {}.", listing(names), saved.string(),
                               error.code().message()));
  }
  options_.warn(
      fmt::format("moved aside to {}, so that nothing of yours is lost: {}", saved.string(), listing(names)));
}

void OutputFolder::save_checkpoint(const CheckpointFiles& files, std::string_view bytes) {
  if (!has_saved_) {
    Names users(files.begin(), files.end());
    std::erase_if(users, [&](const std::string& name) {
      return !is_there(path() / name) || author_of(name) == Author::shoal;
    });
    set_aside(users);
  }
  has_saved_ = true;
  for (const std::string_view copy : files) replace_file(path(), copy, bytes);
}

void OutputFolder::remove_checkpoint(const CheckpointFiles& files) {
  for (const std::string_view copy : files) fs::remove(path() / copy);
}

void OutputFolder::commit(Transaction& transaction, const Manifest& manifest) {
  Names names(transaction.names().begin(), transaction.names().end());
  std::erase_if(names, [&](const std::string& name) { return !is_there(path() / name); });
  // The folder may have changed during the work.
  refuse_inputs(names);
  refuse_users_files(names);
  std::erase_if(names, [&](const std::string& name) {
    if (author_of(name) == Author::shoal && !input_at(name)) return true;
    return manifest.contains(name) && has_hash(path() / name, manifest.at(name));
  });
  transaction.write(manifest_file(manifest));
  set_aside(names);
  transaction.commit();
  manifest_ = manifest;
}

void OutputFolder::replace_result(Presentation presentation,
                                  const std::optional<CheckpointFiles>& checkpoint) {
  std::vector<OutputFile> files = files_of(presentation);
  presentation.run.files = {summary_name};
  for (const OutputFile& file : files) presentation.run.files.push_back(file.name);
  files.push_back({summary_name, [&](std::ostream& out) { write_summary(out, presentation); }});
  replace_result(files, checkpoint);
}

void OutputFolder::replace_result(const std::vector<OutputFile>& files,
                                  const std::optional<CheckpointFiles>& checkpoint) {
  Transaction transaction(path());
  Manifest manifest;
  for (const OutputFile& file : files) {
    SHOAL_ASSERT(options_.may_write.includes(file.name));
    manifest[file.name] = transaction.write(file);
  }
  for (const auto& [name, hash] : manifest_) transaction.remove(name);
  for (std::size_t copy = 0; copy < main_checkpoint.size(); ++copy) {
    if (checkpoint == next_checkpoint) transaction.rename(next_checkpoint.at(copy), main_checkpoint.at(copy));
    if (!checkpoint) transaction.remove(main_checkpoint.at(copy));
    transaction.remove(next_checkpoint.at(copy));
  }
  commit(transaction, manifest);
}

void OutputFolder::replace_files(const std::vector<OutputFile>& files) {
  Transaction transaction(path());
  Manifest manifest = manifest_;
  for (const OutputFile& file : files) manifest[file.name] = transaction.write(file);
  commit(transaction, manifest);
}

}  // namespace shoal
