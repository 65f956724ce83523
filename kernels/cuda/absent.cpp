// Takes the place of the CUDA back end in a build without the toolkit.
#include "kernels/cuda/engine.hpp"

namespace shoal::kernels::cuda {

bool is_built() { return false; }
Availability availability() { return {.reason = "this shoal was built without CUDA", .has_driver = false}; }
void start_device(int /*device*/) { throw RunError(availability().reason); }
std::string device_name(int /*device*/) { throw RunError(availability().reason); }
int multiprocessor_count(int /*device*/) { throw RunError(availability().reason); }
double peak_multiply_adds(int /*device*/) { throw RunError(availability().reason); }
int cufft_version() { throw RunError(availability().reason); }
std::unique_ptr<DeviceEngine> make_engine(const Options& /*options*/) {
  throw RunError(availability().reason);
}

}  // namespace shoal::kernels::cuda
