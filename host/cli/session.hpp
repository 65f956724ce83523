#pragma once

#include <chrono>
#include <memory>

#include "host/cli/options.hpp"
#include "host/cluster/cluster.hpp"
#include "host/engine/parallel.hpp"
#include "host/io/document.hpp"
#include "host/io/result.hpp"
#include "host/store/folder.hpp"

namespace shoal {

/// One run of one command: its settings, its input's provenance, and where its result goes.
class Session {
 public:
  Session(const Command& chosen, Options given, const Cluster& ranks);

  /// Applies the preset, the files, --set and the named flags. `plan` runs before the files.
  void configure(const std::function<void(Config&)>& plan = nullptr);

  /// These note what was read, and pass on its warnings.
  Dataset read_series(const std::vector<std::string>& paths, const ReadOptions& read);
  void note_sources(const std::vector<Source>& sources);
  /// Reads one table with `reader`, which is given the open document.
  template <class Reader>
  auto read_table(const std::string& path, Reader reader) {
    Document document(path, options.read);
    auto value = reader(document);
    note_sources({document.source});
    input_hashes += document.source.hash;
    return value;
  }

  /// To standard error, unless --quiet was given or this is not rank 0.
  void note(std::string_view message) const;
  void warn(std::string_view message) const { note("warning: " + std::string(message)); }

  /// Null without --out.
  OutputFolder* folder();

  /// Only prints the result.
  void show(const Provenance& provenance, const Result& result, const Json& run) const {
    print(document_of(provenance, result, run));
  }
  /// Prints the result, and writes it to the folder if there is one.
  void deliver(const Provenance& provenance, const Result& result, const Json& run = Json::object());
  /// For a command without checkpoints: fails early if the folder holds other results, then runs and
  /// delivers.
  int analyse(const std::function<Result()>& analysis, const Json& run = Json::object());

  /// Their progress is shown for as long as they live.
  [[nodiscard]] Workers workers() const;

  const Command& command;
  const Options options;
  const Cluster& cluster;
  Config config;
  std::string input_hashes;  ///< of everything that the result depends on

 private:
  [[nodiscard]] Json document_of(const Provenance& provenance, const Result& result, const Json& run) const;
  void print(const Json& document) const;
  void store(Json document, const Result& result);

  std::unique_ptr<OutputFolder> folder_;
  Json inputs_ = Json::array();
  std::chrono::system_clock::time_point started_ = std::chrono::system_clock::now();
};

/// Fails if standard output cannot take it.
void print_text(std::string_view text);

}  // namespace shoal
