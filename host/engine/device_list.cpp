#include "host/engine/device_list.hpp"

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <filesystem>
#include <numeric>
#include <sstream>

#include "host/core/message.hpp"

namespace shoal {

NamedDevices::NamedDevices(const Execution& execution) {
  const std::string& text = execution.devices;
  if (execution.device >= 0 && !text.empty())
    throw InputError("Execution::device and Execution::devices are both set. Set one of them.");
  if (execution.device >= 0) numbers = {execution.device};
  is_all = text == "all";
  if (is_all || text.empty()) return;
  std::istringstream items(text + ",");
  for (std::string item; std::getline(items, item, ',');) {
    const std::string_view digits = trim(item);
    int number = -1;
    const char* const end = digits.data() + digits.size();
    if (std::from_chars(digits.data(), end, number).ptr != end || number < 0) {
      throw input_error(
          "{} is not allowed. Give the number of a GPU, from 0, or several numbers, or \"all\".",
          for_shell("--device " + in_quotes(text), option("--device", text)));
    }
    if (std::find(numbers.begin(), numbers.end(), number) != numbers.end())
      throw input_error("{} names GPU {} twice. Name each once.",
                        for_shell("--device " + text, option("--device", text)), number);
    numbers.push_back(number);
  }
}

std::vector<int> NamedDevices::among(int gpus) const {
  for (const int number : numbers) {
    if (number >= gpus)
      throw input_error("{} does not exist. The GPUs here are numbered 0 to {}.",
                        option("--device", std::to_string(number)), gpus - 1);
  }
  if (!is_all) return numbers;
  std::vector<int> all(gpus);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

int apparent_gpu_count() {
  if (const char* visible = std::getenv("CUDA_VISIBLE_DEVICES")) {
    const std::string_view list = visible;
    return 1 + static_cast<int>(std::count(list.begin(), list.end(), ','));
  }
  int count = 0;
  std::error_code unreadable;
  for (const auto& entry : std::filesystem::directory_iterator("/dev", unreadable)) {
    if (matches(entry.path().filename().string(), "nvidia?")) ++count;
  }
  return std::max(count, 1);
}

std::vector<int> Placement::own_devices(int gpus) const {
  if (sharers >= gpus) return {index % gpus};
  std::vector<int> own;
  for (int device = index % sharers; device < gpus; device += sharers) own.push_back(device);
  return own;
}

}  // namespace shoal
