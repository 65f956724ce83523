#pragma once

#include "host/cli/parser.hpp"
#include "host/command/call.hpp"
#include "host/engine/cluster/cluster.hpp"

namespace shoal {

/// A call from the shell. It prints its result, obeys signals, and shares a job among the ranks of a cluster.
class Session final : public Call {
 public:
  Session(const Parsed& parsed, Cluster& cluster);

  /// Prints to standard error, unless --quiet was given or this is not rank 0.
  void note(std::string_view message) const override;
  void warn(std::string_view message) const override { note("warning: " + std::string(message)); }
  /// Throws RunError if standard output cannot take the text.
  void show_text(std::string_view text) override;

  [[nodiscard]] Context context() const override;
  [[nodiscard]] FolderOptions folder_options(const std::filesystem::path& path) const override;
  void require_folder(std::string_view what) const override;
  void defer_signals(bool defers) const override;

  [[nodiscard]] bool is_first_rank() const override { return cluster_.rank == 0; }
  [[nodiscard]] Placement placement(const Shard& shard) const override {
    return placement_of(cluster_, shard);
  }
  WorkFacts take_part(const Work& work) override;

 private:
  void show(Presentation presentation) override;

  Cluster& cluster_;
};

}  // namespace shoal
