#pragma once

#include <memory>

#include "host/cli/options.hpp"
#include "host/command/call.hpp"
#include "host/engine/cluster/cluster.hpp"
#include "host/store/folder.hpp"

namespace shoal {

/// A call from the shell, whose result goes to standard output and to the folder of --out.
class Session final : public Call {
 public:
  Session(const Command& chosen, Options given, Cluster& ranks);

  /// To standard error, unless --quiet was given or this is not rank 0.
  void note(std::string_view message) const override;
  void warn(std::string_view message) const override { note("warning: " + std::string(message)); }

  [[nodiscard]] Context context() const override;

  /// Null without --out.
  OutputFolder* open_folder(FileNames may_write);
  [[nodiscard]] FolderRequest folder_request(const std::filesystem::path& path) const;

  /// Stores the result if there is a folder, and then prints it, even if it could not be stored. `checkpoint`
  /// holds a finished job. `failure` is why it is too late to store anything.
  void deliver(Presentation presentation, const std::optional<CheckpointFiles>& checkpoint = {},
               std::exception_ptr failure = nullptr);

  const Options options;
  Cluster& cluster;
  Names files_read;  ///< which the result may not replace

 private:
  /// Fails if the folder holds other results.
  void before_analysis() override;
  void deliver_analysis(Presentation presentation) override;
  void print(const Presentation& presentation) const;

  std::unique_ptr<OutputFolder> folder_;
};

/// Throws RunError if standard output cannot take it.
void print_text(std::string_view text);

}  // namespace shoal
