#pragma once

#include <chrono>

#include "host/command/command.hpp"
#include "host/engine/backend.hpp"
#include "host/store/folder.hpp"
#include "shoal/fit_table.hpp"

namespace shoal {

/// The simulations of a job, as one process takes part in them.
struct Work {
  const Job& job;
  const JobSpec& spec;
  const Backend& backend;
  Ledger* ledger = nullptr;    ///< only the first rank has one
  std::function<void()> save;  ///< stores a checkpoint of the ledger
};

/// Where and how a job ran.
struct WorkFacts {
  BackendFacts ran_on;
  RunFacts run;
  int signal = 0;  ///< the signal that stopped the work, if one did
};

/// One call of one command, from its arguments to its stored result. The program and the packages each derive
/// a class from it, which says where messages and results are shown.
class Call {
 public:
  Call(const Command& chosen, Arguments given);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  virtual ~Call() = default;

  /// Fills `config` from the command's defaults, the config files and the other arguments.
  void configure(const std::function<void(Config&)>& before_files = nullptr);

  template <class Settings>
  Settings configured() {
    configure();
    return settings_from<Settings>(config);
  }

  /// These read DATA, with the columns that the settings need. They record the input and give its warnings.
  Dataset read_series() { return read_series(arguments.data, read_options()); }
  Dataset read_series(const std::vector<TableSource>& sources, const ReadOptions& read);
  TestData read_series_or_fits();
  /// Records a table that the command read itself, and on which its result depends.
  void note_table(const Source& source);
  /// Records files that reach the result only through its settings.
  void note_sources(const std::vector<Source>& sources);
  /// The options that also apply to a second file. All others apply only to the command's main input.
  [[nodiscard]] ReadOptions second_file_options() const {
    return {.encoding = arguments.read.encoding, .missing = arguments.read.missing};
  }
  /// Reads the trained model that an option names, or else the one that ships.
  template <class Model>
  Model read_model(const char* option_name, Model (*read)(const std::string&)) {
    Model model = read(arguments.text(option_name));
    input_hashes.push_back(model.hash);
    return model;
  }

  /// These show a message, which may hold marked spans (host/core/message.hpp).
  virtual void note(std::string_view message) const = 0;
  virtual void warn(std::string_view message) const = 0;
  /// Gives a warning now, and not again if the result repeats it.
  void warn_early(const std::string& message);
  /// Gives those of the result's warnings that have not been given.
  void warn_of_result(const Result& result) const;
  /// Warns of each option that has no effect on any of these back ends. The warning names the last of them.
  void warn_of_backends(const Names& backends) const;
  /// Says why any GPU was passed over, and which options the chosen back end has no use for.
  void note_backend(const BackendFacts& chosen) const;

  /// Progress is shown for as long as the context lives.
  [[nodiscard]] virtual Context context() const = 0;

  /// Runs `analysis(inputs..., context)`, and delivers its result.
  template <class Analysis, class... Inputs>
  auto analyse(Analysis analysis, const Inputs&... inputs) {
    open_result_folder();
    auto result = std::make_shared<decltype(analysis(inputs..., Context()))>(analysis(inputs..., context()));
    deliver_analysis(owning_presentation(result));
    return result;
  }

  /// Stores the result if there is a folder, and then shows it, even if it could not be stored. `checkpoint`
  /// holds a finished job. If `failure` is set, nothing is stored, and it is thrown at the end.
  void deliver(Presentation presentation, const std::optional<CheckpointFiles>& checkpoint = {},
               std::exception_ptr failure = nullptr);
  /// Shows the output of a command that has no result.
  virtual void show_text(std::string_view text) = 0;

  /// Locks the folder of --out. Returns null if there is none.
  OutputFolder* open_folder(FileNames may_write);
  [[nodiscard]] virtual FolderOptions folder_options(const std::filesystem::path& path) const;
  /// Fails in the shell if there is no --out, which `what` needs. A package keeps its results in memory.
  virtual void require_folder(std::string_view /*what*/) const {}
  /// While signals are deferred, one that asks the process to stop does not end it.
  virtual void defer_signals(bool /*defers*/) const {}

  // By default a job runs on the threads of this process alone.
  [[nodiscard]] virtual bool is_first_rank() const { return true; }
  [[nodiscard]] virtual Placement placement(const Shard& /*shard*/) const { return {}; }
  virtual WorkFacts take_part(const Work& work);

  const Command& command;
  const Arguments arguments;
  Config config;
  Names typed_keys;    ///< the settings that the arguments themselves give
  Names input_hashes;  ///< a hash of each input that the result depends on
  Names files_read;    ///< the input files, which the result may not replace

 protected:
  virtual void show(Presentation presentation) = 0;
  [[nodiscard]] Context context_from_arguments() const;

 private:
  [[nodiscard]] ReadOptions read_options() const;
  void warn_of_unread(const Config& from_files) const;
  void warn_of_overridden_preset(const Config& from_files) const;
  /// Gives the warnings about the input now, since the analysis may take hours, or fail because of them.
  void note_stocks(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread);
  /// Fails, before the work is done, if the result may not replace what the folder holds.
  void open_result_folder();
  void deliver_analysis(Presentation presentation);

  std::unique_ptr<OutputFolder> folder_;
  std::vector<InputFacts> inputs_;
  Names warned_;
  std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
};

/// The `run` of a command whose analysis needs only the series of DATA and its settings.
template <class Settings, auto Analysis>
int on_series(Call& call) {
  const auto settings = call.configured<Settings>();
  call.analyse(Analysis, call.read_series(), settings);
  return 0;
}

}  // namespace shoal
