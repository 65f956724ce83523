#include "tests/support/long_jobs.hpp"

#include "host/engine/checkpoint.hpp"

namespace shoal::test {
namespace {

JobState stored_state(const std::string& folder) {
  Names warnings;
  return load_checkpoint(folder, warnings).state;
}

}  // namespace

std::uint64_t replicates_done(const std::string& folder) {
  const JobState state = stored_state(folder);
  std::uint64_t done = 0;
  for (const auto& [task, progress] : state) {
    for (const kernels::Replicates& range : progress.done.ranges()) done += range.count;
  }
  return done;
}

std::string enough_for(const std::string& folder) {
  return fmt::format(" --replicates {}", stored_state(folder).at(0).done.end() + 500);
}

std::string await_file(const std::string& path) {
  return fmt::format("while [ ! -e {} ] && kill -0 $!; do sleep 0.01; done\n", path);
}

Finished interrupt(const std::string& command, const std::string& folder, int signal, double delay) {
  return shell(fmt::format("set -m\n{} --out {} &\n{}sleep {}; kill -{} $!; wait $!", command, folder,
                           await_file(folder + "/checkpoint.shoal.copy"), delay, signal));
}

Names small_jobs(const Scratch& scratch) {
  const std::string plan = scratch.write(
      "plan.toml", "[axes]\npreset = ['paper', 'script']\nthreshold = [0.15, 0.25]\nyears = [64, 200]\n");
  return {
      "run --replicates 2500 " + example("series"),
      "sweep --replicates 300 " + plan,
      "calibrate --studies 10 --replicates 99",
      "risk --replicates 5000",
      fmt::format(
          "risk --life-table {} --recruitment {} --config {} --replicates 300 --steepness 0.7 --set years=64 "
          "--set risk.pilot_replicates=32",
          example("life-table"), example("recruitment"), source_path("configs/harvest/ices.toml")),
      "power --studies 4 --replicates 19",
      "run --replicates 500 --group region --set density.min_stocks=3 --calibrate --studies 8 " +
          example("series")};
}

}  // namespace shoal::test
