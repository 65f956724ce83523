// Takes the place of the CUDA back end in a build without the toolkit.
#include "kernels/cuda/engine.hpp"

namespace shoal::kernels::cuda {

std::string why_no_driver() { return "this shoal was built without CUDA"; }
Availability availability() { return {0, why_no_driver()}; }
std::string why_unusable(int /*device*/) { return why_no_driver(); }
std::string device_name(int /*device*/) { throw RunError(why_no_driver()); }
int cufft_version() { throw RunError(why_no_driver()); }
std::unique_ptr<DeviceEngine> make_engine(const Options& /*options*/) { throw RunError(why_no_driver()); }

}  // namespace shoal::kernels::cuda
