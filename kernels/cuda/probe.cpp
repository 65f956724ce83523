// What GPUs there are, and whether they can run shoal.
#include "kernels/cuda/cufft/plans.hpp"
#include "kernels/cuda/fused/pass.hpp"

namespace shoal::kernels::cuda {
namespace {

/// NVIDIA's release notes give the oldest driver for each major version of CUDA.
std::string lacks_driver() {
  constexpr int major = CUDART_VERSION / 1000;
  const std::string needed = major == 12   ? "driver 525"
                             : major == 13 ? "driver 580"
                                           : "that version's driver";
  return "there is no NVIDIA driver, or it is too old: this shoal was built with CUDA " +
         std::to_string(major) + ", which needs " + needed + " or later";
}

/// Explains the errors whose own text would not tell a user what is wrong. Empty for any other error.
std::string explanation_of(cudaError_t status) {
  switch (status) {
    case cudaErrorInsufficientDriver: return lacks_driver();
    case cudaErrorInitializationError:
      return "CUDA could not be initialised, as happens in a process that was forked from one that had used "
             "a GPU; start workers as new processes, or before the first job on a GPU";
    case cudaErrorNoKernelImageForDevice:
      return "this shoal has no code for its architecture; it needs compute capability 7.5 or later";
    case cudaErrorUnsupportedPtxVersion:
      return "this shoal has no machine code for its architecture, and the driver is too old to compile any";
    case cudaErrorDevicesUnavailable: return "it is busy with another process, or closed to computing";
    default: return "";
  }
}

int attribute_of(int device, cudaDeviceAttr attribute) {
  int value = 0;
  SHOAL_CHECKED(cudaDeviceGetAttribute(&value, attribute, device));
  return value;
}

}  // namespace

bool is_built() { return true; }

Availability availability() {
  int devices = 0;
  const cudaError_t status = cudaGetDeviceCount(&devices);
  if (status == cudaSuccess) return {devices, devices == 0 ? "no CUDA device was found" : ""};
  ignore_error(status);
  const std::string explanation = explanation_of(status);
  int version = 0;
  ignore_error(cudaDriverGetVersion(&version));
  return {.reason = explanation.empty() ? cudaGetErrorString(status) : explanation,
          .has_driver = status == cudaErrorInitializationError || version > 0};
}

void start_device(int device) {
  try {
    SHOAL_CHECKED(cudaSetDevice(device));
    fused::load_kernels(fused::default_launch_variant());
  } catch (const CallFailed& error) {
    const std::string explanation = explanation_of(error.status);
    if (explanation.empty()) throw;
    throw DeviceError(explanation);
  }
}

int multiprocessor_count(int device) { return attribute_of(device, cudaDevAttrMultiProcessorCount); }

double peak_multiply_adds(int device) {
  const int capability = 10 * attribute_of(device, cudaDevAttrComputeCapabilityMajor) +
                         attribute_of(device, cudaDevAttrComputeCapabilityMinor);
  // Multiply-adds per multiprocessor and clock cycle, from the CUDA programming guide's table of throughputs.
  const int per_cycle = capability <= 80 ? 64 : 128;
  const double hertz = 1e3 * attribute_of(device, cudaDevAttrClockRate);
  return multiprocessor_count(device) * per_cycle * hertz;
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
