// Takes the place of the CUDA back end in a build without the toolkit.
#include "kernels/cuda/engine.hpp"

namespace shoal::kernels::cuda {

Availability availability() { return {0, "this shoal was built without CUDA"}; }

std::string describe_device(int /*device*/) { throw RunError(availability().reason); }

std::unique_ptr<DeviceEngine> make_engine(const Options& /*options*/) {
  throw RunError(availability().reason);
}

}  // namespace shoal::kernels::cuda
