#pragma once

#include <chrono>
#include <memory>

#include "host/cli/options.hpp"
#include "host/engine/cluster/cluster.hpp"
#include "host/output/folder.hpp"
#include "shoal/fit.hpp"

namespace shoal {

/// One run of one command: its settings, where its input came from, and where its result goes.
class Session {
 public:
  Session(const Command& chosen, Options given, Cluster& ranks);

  /// Applies the preset, the files, --set and the named flags.
  void configure(const std::function<void(Config&)>& before_files = nullptr);

  template <class Settings>
  Settings configured() {
    configure();
    return settings_from<Settings>(config);
  }

  /// These note what was read, and pass on its warnings.
  Dataset read_series(const std::vector<std::string>& paths, const ReadOptions& read);
  TestData read_series_or_fits() { return read_series_or_fits(options.read); }
  TestData read_series_or_fits(const ReadOptions& read);
  void note_table(const Source& source);
  /// For files that reach the result only through its settings.
  void note_sources(const std::vector<Source>& sources);

  /// To standard error, unless --quiet was given or this is not rank 0.
  void note(std::string_view message) const;
  void warn(std::string_view message) const { note("warning: " + std::string(message)); }

  /// For a warning that the result may repeat. It is printed once.
  void warn_early(const std::string& message);
  /// Of the options that this back end has no use for.
  void warn_of_backend(const std::string& backend) const;

  /// Progress is shown for as long as it lives.
  [[nodiscard]] Context context() const;

  /// For a stored folder that is about to be used.
  void warn_of_unfinished(const std::filesystem::path& folder) const;

  /// Null without --out.
  OutputFolder* open_folder(FileNames may_write);
  [[nodiscard]] FolderRequest folder_request(const std::filesystem::path& path) const;

  /// For a command without checkpoints: fails early if the folder holds other results, then runs
  /// `analysis(context)` and delivers its result.
  template <class Analysis>
  auto analyse(Analysis analysis) {
    check_folder();
    auto result = analysis(context());
    deliver_analysis(output_of(result).presentation());
    return result;
  }

  /// Only prints the result.
  void show(Presentation presentation) const { print(with_run_facts(std::move(presentation))); }

  /// Stores the result if there is a folder, and then prints it, even if it could not be stored. `checkpoint`
  /// holds a finished job. `failure` is why it is too late to store anything.
  void deliver(Presentation presentation, const std::optional<CheckpointFiles>& checkpoint = {},
               std::exception_ptr failure = nullptr);

  const Command& command;
  const Options options;
  Cluster& cluster;
  Config config;
  Names typed_keys;    ///< of the settings on the command line itself
  Names input_hashes;  ///< of everything that the result depends on
  Names files_read;    ///< which the result may not replace

 private:
  void warn_of_unread(const Config& from_files) const;
  void warn_of_overridden_preset(const Config& from_files) const;
  /// Gives the warnings about the input now, since the analysis may take hours, or fail because of them.
  void note_stocks(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread);
  void check_folder();
  void deliver_analysis(Presentation presentation);
  [[nodiscard]] Presentation with_run_facts(Presentation presentation) const;
  void print(const Presentation& presentation) const;

  std::unique_ptr<OutputFolder> folder_;
  std::vector<InputFacts> inputs_;
  Names warned_;
  std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
};

/// Throws RunError if standard output cannot take it.
void print_text(std::string_view text);

}  // namespace shoal
