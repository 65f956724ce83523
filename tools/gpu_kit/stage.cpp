#include "tools/gpu_kit/stage.hpp"

#include <algorithm>
#include <cstdlib>

namespace shoal::kit {
namespace {

/// The name that the stand-in for the CUDA runtime gives its devices.
constexpr std::string_view stand_in_name = "test stand-in, not a GPU";

/// The share of its stage's time that one command may take, so that a hang leaves some for the others.
constexpr double most_for_one_command = 0.6;

}  // namespace

std::string Machine::gpu_list() const {
  Names numbers;
  for (const Gpu& gpu : gpus) numbers.push_back(std::to_string(gpu.number));
  return joined(numbers, ",");
}

std::vector<Gpu> Machine::one_of_each_model() const {
  std::vector<Gpu> firsts;
  for (const Gpu& gpu : gpus) {
    if (std::none_of(firsts.begin(), firsts.end(), [&](const Gpu& first) { return first.name == gpu.name; }))
      firsts.push_back(gpu);
  }
  return firsts;
}

Names operator+(Names first, const Names& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

std::string last_lines(std::string_view output) {
  constexpr std::size_t most_bytes = 500;
  const std::size_t cut = output.size() > most_bytes ? output.find('\n', output.size() - most_bytes) : 0;
  const std::string text = clean_text(cut < output.size() - 1 ? output.substr(cut) : output);
  return shortened(text, most_bytes);
}

Stage::Stage(std::string name, TimeLimit limit, const Options& given, Machine& found, Report& report)
    : options(given), machine(found), name_(std::move(name)), usual_limit_(limit), report_(report) {}

Names Stage::started_by_loader(const std::string& program) const {
  if (options.loader.empty()) return {program};
  // The option takes the place of the variable, which may be what leads to the driver.
  const char* more = std::getenv("LD_LIBRARY_PATH");
  const std::string path =
      options.loader.parent_path().string() + (more != nullptr ? ":" + std::string(more) : "");
  return {options.loader.string(), "--library-path", path, program};
}

Names Stage::shoal(const Names& arguments) const { return started_by_loader(options.shoal) + arguments; }

Names Stage::probe(const Names& arguments) const {
  return started_by_loader(options.kit / "bin" / "shoal_gpu_probe") + arguments;
}

bool Stage::has_kit_for(Step step) {
  if (options.kit.empty()) add(step.skip("only the kit that scripts/gpu-kit builds has this"));
  return !options.kit.empty();
}

bool Stage::has_tool_for(Step step, const std::string& tool) {
  constexpr int not_found = 127;
  if (run(step, {tool, "--version"}).status != not_found) return true;
  add(step.skip(tool + " is not on the PATH"));
  return false;
}

std::filesystem::path Stage::result_folder(const std::string& name, const Gpu& gpu) const {
  const bool is_first = gpu.number == (options.devices.empty() ? 0 : options.devices.front());
  return options.out / (is_first ? name : fmt::format("{}-gpu{}", name, gpu.number));
}

double Stage::limit() const {
  const auto gpus =
      static_cast<double>(usual_limit_.is_per_gpu ? std::max<std::size_t>(1, machine.gpus.size()) : 1);
  return options.time_limit.value_or(usual_limit_.seconds * gpus * std::max(1.0, options.seconds) +
                                     usual_limit_.spare);
}

Process Stage::run(Step& step, const Names& command) {
  const std::string remedy = "--time-limit SECONDS allows more";
  const double allowed = std::min(limit() - watch_.seconds(), most_for_one_command * limit());
  step.command = joined(command, " ");
  if (allowed < 0.001) {
    step.fail(fmt::format("the stage's {:.0f} s were used up before it began; {}", limit(), remedy));
    return {.status = -1, .timed_out = true};
  }
  const std::filesystem::path log = report_.log_folder() / fmt::format("{}-{:02}", name_, ++commands_);
  std::filesystem::create_directories(log.parent_path());
  step.log = log.lexically_relative(options.out);
  Process process = run_process(command, allowed, log);
  if (contains(process.out, stand_in_name)) report_.mark_as_rehearsal();
  if (process.timed_out) {
    step.fail(fmt::format("it was stopped after {:.3g} s; {}", allowed, remedy));
  } else if (process.status != 0) {
    step.fail(fmt::format("exit status {}: {}", process.status,
                          last_lines(process.err.empty() ? process.out : process.err)));
  }
  return process;
}

void Stage::add(const Step& step) {
  steps_.push_back(step);
  fmt::print(stderr, "{}: {}: {}\n", name_, step.name, Json(step.status).get<std::string>());
  report_.record(name_, steps_, false, watch_.seconds());
}

void Stage::attempt(Step step, const std::function<void(Step&)>& work) {
  try {
    work(step);
  } catch (const std::exception& error) {
    // A command that failed has given the better reason.
    if (step.status != Status::failed)
      step.fail(fmt::format("its output could not be read: {}", error.what()));
  }
  add(step);
}

double Stage::perform(const std::function<void(Stage&)>& work) {
  report_.record(name_, steps_, false, 0);
  try {
    work(*this);
  } catch (const std::exception& error) {
    add(Step{.name = "the rest of the stage"}.fail(error.what()));
  }
  report_.record(name_, steps_, true, watch_.seconds());
  return std::max(0.0, limit() - watch_.seconds());
}

}  // namespace shoal::kit
