// The main job in JAX and in CuPy, beside shoal on the same GPU.
#include <cmath>

#include "tools/gpu_kit/stage.hpp"

namespace shoal::kit {
namespace {

constexpr int unavailable_status = 77;  ///< of a peer whose library is missing or finds no GPU
constexpr double most_z = 5;

/// Fails the step if any of shoal's statistics has another mean in the peer.
void compare_statistics(Step& step, const Json& ours, const Json& theirs) {
  double worst_z = 0;
  Names differing;
  for (const auto& [name, own] : ours.items()) {
    const Json& peer = theirs.at(name);
    const double error =
        std::hypot(own.at("null_mean_error").get<double>(),
                   peer.at("null_sd").get<double>() / std::sqrt(peer.at("replicates").get<double>()));
    const double z = std::abs(peer.at("null_mean").get<double>() - own.at("null_mean").get<double>()) / error;
    worst_z = std::max(worst_z, z);
    if (!(z <= most_z)) differing.push_back(fmt::format("{} by {:.1f} standard errors", name, z));
  }
  step.facts["statistics"] = ours.size();
  step.facts["worst_z"] = worst_z;
  if (!differing.empty()) step.fail("it differs from shoal in " + joined(differing, ", "));
}

bool has_python(Stage& stage) {
  Step step{.name = "both peers"};
  if (stage.run(step, {"python3", "-c", "import numpy, tomllib"}).status == 0) return true;
  stage.add(step.skip("they need python3 to be Python 3.11 or later, with NumPy"));
  return false;
}

}  // namespace

void time_peers(Stage& stage) {
  if (!stage.has_kit_for({.name = "both peers"}) || !has_python(stage)) return;
  const std::string device = std::to_string(stage.machine.gpus.front().number);
  const std::string seconds = fmt::format("{}", 2 * stage.options.seconds);

  // The statistics come from the CPU, so that a fault in shoal's kernels is not blamed on a peer.
  Json statistics;
  stage.attempt({.name = "shoal's statistics"}, [&](Step& step) {
    const Names run{"run", "--backend", "cpu", "--replicates", "20000", "--json", "--quiet"};
    statistics = Json::parse(stage.run(step, stage.shoal(run)).out).at("statistics");
  });
  if (statistics.empty()) return;
  double own_rate = 0;
  stage.attempt({.name = "shoal"}, [&](Step& step) {
    const Names bench{"bench", "--backend", "cuda",  "--device", device,   "--gpu-path",
                      "fused", "--seconds", seconds, "--json",   "--quiet"};
    const Json row = Json::parse(stage.run(step, stage.shoal(bench)).out).at("run").at("backends").back();
    step.facts["hardware"] = row.at("hardware");
    step.timings["series_per_second"] = own_rate = row.at("series_per_second");
  });

  for (const auto& peer : {std::pair{"JAX", "jax_gpu_peer.py"}, {"CuPy", "cupy_gpu_peer.py"}}) {
    stage.attempt({.name = peer.first}, [&](Step& step) {
      const Names command{"python3",   "-B",   stage.options.kit / "bench" / peer.second, "--device", device,
                          "--seconds", seconds};
      const Process process = stage.run(step, command + (stage.is_rehearsal() ? Names{"--cpu"} : Names()));
      if (process.status == unavailable_status) {
        step.skip(last_lines(process.err));
        return;
      }
      const Json result = Json::parse(process.out);
      step.facts = {{"hardware", result.at("hardware")}, {"library", result.at("library")}};
      const double rate = result.at("series_per_second");
      step.timings = {{"series_per_second", rate}, {"first_batch_seconds", result.at("first_batch_seconds")}};
      if (own_rate > 0) step.timings["shoal_is_faster_by"] = own_rate / rate;
      compare_statistics(step, statistics, result.at("statistics"));
    });
  }
}

}  // namespace shoal::kit
