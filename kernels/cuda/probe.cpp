// What GPUs there are, and whether they can run shoal.
#include "kernels/cuda/cufft/plans.hpp"
#include "kernels/cuda/fused/pass.hpp"

namespace shoal::kernels::cuda {
namespace {

constexpr const char* lacks_driver =
    "there is no NVIDIA driver, or it is older than the CUDA that shoal was built with";

/// The codes whose own text would not tell a user what is wrong.
std::string explained(const CallFailed& error) {
  switch (error.status) {
    case cudaErrorNoKernelImageForDevice:
      return "this shoal has no code for its architecture; it needs compute capability 7.5 or later";
    case cudaErrorUnsupportedPtxVersion:
      return "this shoal has no machine code for its architecture, and the driver is too old to compile any";
    case cudaErrorDevicesUnavailable: return "it is busy with another process, or closed to computing";
    default: return error.cause;
  }
}

}  // namespace

std::string why_no_driver() {
  int version = 0;
  return cudaDriverGetVersion(&version) == cudaSuccess && version > 0 ? "" : lacks_driver;
}

Availability availability() {
  int devices = 0;
  const cudaError_t status = cudaGetDeviceCount(&devices);
  if (status == cudaErrorInsufficientDriver) return {0, lacks_driver};
  if (status != cudaSuccess) return {0, cudaGetErrorString(status)};
  return {devices, devices == 0 ? "no CUDA device was found" : ""};
}

std::string why_unusable(int device) {
  try {
    SHOAL_CHECKED(cudaSetDevice(device));
    fused::load_kernels();
    return "";
  } catch (const CallFailed& error) {
    return explained(error);
  }
}

std::string device_name(int device) {
  cudaDeviceProp properties{};
  SHOAL_CHECKED(cudaGetDeviceProperties(&properties, device));
  return static_cast<const char*>(properties.name);
}

int cufft_version() {
  int version = 0;
  check(cufft().get_version(&version), "cufftGetVersion");
  return version;
}

}  // namespace shoal::kernels::cuda
