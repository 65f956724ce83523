// Linked into a program, this gives it two stand-in devices, for the tests of scripts that call it.
//   SHOAL_STAND_IN_FAULT="FROM TO"   changes that word of the PTX on device 1
//   SHOAL_STAND_IN_NO_CUFFT=1        hides cuFFT
//   SHOAL_STAND_IN_KERNELS=FILE      gets a line for each kernel: how often it was launched, and its name
#include <cstdlib>
#include <fstream>
#include <sstream>

#include "tests/kernels/cuda/stand_in/stand_in.hpp"

namespace shoal::test {
namespace {

class TwoDevices {
 public:
  TwoDevices() {
    linked_kernels();  // The destructor reads this static list, so it must be constructed first.
    stand_in().devices.resize(2);
    stand_in().has_cufft = std::getenv("SHOAL_STAND_IN_NO_CUFFT") == nullptr;
    if (const char* fault = std::getenv("SHOAL_STAND_IN_FAULT")) {
      std::string from;
      std::string to;
      std::istringstream(fault) >> from >> to;
      stand_in().devices[1].edit_ptx = replace_in_ptx(from, to);
    }
  }
  TwoDevices(const TwoDevices&) = delete;
  TwoDevices& operator=(const TwoDevices&) = delete;

  ~TwoDevices() {
    const char* path = std::getenv("SHOAL_STAND_IN_KERNELS");
    if (path == nullptr) return;
    std::ofstream file(path, std::ios::app);
    for (const std::string& name : linked_kernels())
      file << stand_in().counts[name].launches << ' ' << name << '\n';
  }
};

const TwoDevices two_devices;

}  // namespace
}  // namespace shoal::test
