#pragma once

#include <chrono>

#include "host/command/arguments.hpp"
#include "host/command/command.hpp"
#include "host/core/message.hpp"
#include "host/store/stored_result.hpp"
#include "shoal/fit.hpp"

namespace shoal {

/// One call of one command: its settings and where its input came from. The program and the bindings each
/// derive one, which says where its messages and its result go.
class Call {
 public:
  Call(const Command& chosen, Arguments given);
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  virtual ~Call() = default;

  /// Applies the files and the other settings among the arguments.
  void configure(const std::function<void(Config&)>& before_files = nullptr);

  template <class Settings>
  Settings configured() {
    configure();
    return settings_from<Settings>(config);
  }

  /// These note what was read, and pass on its warnings.
  Dataset read_series(const std::vector<TableSource>& sources, const ReadOptions& read);
  TestData read_series_or_fits() { return read_series_or_fits(arguments.read); }
  TestData read_series_or_fits(const ReadOptions& read);
  void note_table(const Source& source);
  /// For files that reach the result only through its settings.
  void note_sources(const std::vector<Source>& sources);

  virtual void note(std::string_view message) const = 0;
  virtual void warn(std::string_view message) const = 0;

  /// For a warning that the result may repeat. It is given once.
  void warn_early(const std::string& message);
  /// Of the options that this back end has no use for.
  void warn_of_backend(const std::string& backend) const;
  /// Says why a GPU that is there was passed over.
  void note_gpu_choice(const std::vector<int>& devices, const Names& problems) const;

  /// Progress is shown for as long as it lives.
  [[nodiscard]] virtual Context context() const = 0;

  /// Runs `analysis(context)`, and delivers its result.
  template <class Analysis>
  auto analyse(Analysis analysis) {
    before_analysis();
    auto result = std::make_shared<decltype(analysis(Context()))>(analysis(context()));
    deliver_analysis(owning_presentation(result));
    return result;
  }

  const Command& command;
  const Arguments arguments;
  Config config;
  Names typed_keys;    ///< of the settings among the arguments themselves
  Names input_hashes;  ///< of everything that the result depends on

 protected:
  /// The last chance to fail before the work is done.
  virtual void before_analysis() {}
  virtual void deliver_analysis(Presentation presentation) = 0;

  /// Job scripts often set OMP_NUM_THREADS for every program that they start, so it stands for the threads.
  [[nodiscard]] Context context_from_arguments() const;

  [[nodiscard]] Presentation with_run_facts(Presentation presentation) const;

  /// Gives those of the result's warnings that have not been given.
  void warn_of_result(const Result& result) const;

 private:
  void warn_of_unread(const Config& from_files) const;
  void warn_of_overridden_preset(const Config& from_files) const;
  /// Gives the warnings about the input now, since the analysis may take hours, or fail because of them.
  void note_stocks(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread);

  std::vector<InputFacts> inputs_;
  Names warned_;
  std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
};

}  // namespace shoal
