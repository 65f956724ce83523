// Kernels. The objects that nvcc makes register each under its mangled name, and launch it through the
// functions of crt/host_runtime.h. Its code is taken from the PTX that nvcc kept when it compiled those same
// objects.
#include <cuda_runtime_api.h>

#include <fstream>
#include <sstream>

#include "tests/kernels/cuda/stand_in/stand_in.hpp"

namespace shoal::test {
namespace {

struct Configuration {
  dim3 grid;
  dim3 block;
  std::size_t shared_bytes = 0;
  cudaStream_t stream = nullptr;
};

thread_local Configuration pushed;

/// By the address of each one's function on the host.
std::map<const void*, std::string>& kernel_names() {
  static std::map<const void*, std::string> names;
  return names;
}

const std::string& all_ptx() {
  static const std::string text = [] {
    std::ostringstream both;
    for (const char* name : {"/kernels.ptx", "/pipeline.ptx", "/launch_variants.ptx"})
      both << std::ifstream(SHOAL_PTX_DIR + std::string(name)).rdbuf();
    return both.str();
  }();
  return text;
}

const ptx::Kernel& kernel_named(const std::string& name) {
  static std::map<std::string, ptx::Kernel> unedited;
  FakeDevice& device = stand_in().devices.at(fake::current_device());
  auto& kernels = device.edit_ptx ? device.edited_kernels : unedited;
  if (!kernels.contains(name))
    kernels[name] = ptx::parse_kernel(device.edit_ptx ? device.edit_ptx(all_ptx()) : all_ptx(), name);
  return kernels.at(name);
}

bool is_allowed(const Configuration& asked) {
  constexpr unsigned most_threads = 1024;
  constexpr std::size_t most_shared_bytes = 48U << 10U;
  return asked.grid.x > 0 && asked.block.x > 0 && asked.block.x <= most_threads &&
         asked.shared_bytes <= most_shared_bytes &&
         asked.grid.y * asked.grid.z * asked.block.y * asked.block.z == 1 && fake::is_stream(asked.stream);
}

/// As on a GPU, a kernel's fault shows only in the calls that follow.
cudaError_t launch_kernel(const void* function, const Configuration& asked, void** arguments) {
  StandIn& state = stand_in();
  if (state.before_launch) state.before_launch();
  const auto held = fake::lock();
  if (const cudaError_t status = fake::outcome(is_allowed(asked)); status != cudaSuccess) return status;
  state.last_launch_device = fake::current_device();
  ++state.devices.at(state.last_launch_device).launches;
  if (state.launches_before_crash-- == 0) {
    state.crash = cudaErrorIllegalAddress;
    return cudaSuccess;
  }
  const std::string& name = kernel_names().at(function);
  try {
    ptx::Launch launch{.kernel = &kernel_named(name),
                       .blocks = asked.grid.x,
                       .block_size = asked.block.x,
                       .dynamic_shared_bytes = asked.shared_bytes,
                       .resident_blocks = static_cast<std::uint32_t>(state.multiprocessors *
                                                                     state.blocks_per_multiprocessor),
                       .is_reversed = state.is_reversed};
    launch.set_parameters(arguments);
    ptx::execute(launch, fake::memory(), state.counts[name]);
  } catch (const ptx::Fault& fault) {
    state.reports.push_back(fault.what() + (", in " + name));
    state.crash = cudaErrorIllegalAddress;
  }
  return cudaSuccess;
}

}  // namespace

std::set<std::string> linked_kernels() {
  std::set<std::string> names;
  for (const auto& [function, name] : kernel_names()) names.insert(name);
  return names;
}

std::function<std::string(std::string)> replace_in_ptx(const std::string& from, const std::string& to) {
  return [from, to](const std::string& text) {
    std::string edited;
    std::size_t done = 0;
    for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos; done = at + from.size())
      edited.append(text, done, at - done).append(to);
    if (done == 0) throw std::logic_error("the PTX has no " + from);
    return edited.append(text, done);
  };
}

}  // namespace shoal::test

using namespace shoal::test;  // NOLINT(google-build-using-namespace): the runtime's functions are global.

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name): NVIDIA's
// names.
extern "C" {

void** __cudaRegisterFatBinary(void* /*code*/) {
  static void* handle = nullptr;
  return &handle;
}
void __cudaRegisterFatBinaryEnd(void** /*handle*/) {}
void __cudaUnregisterFatBinary(void** /*handle*/) {}
char __cudaInitModule(void** /*handle*/) { return 1; }
// These two have more arguments, which are not needed.
void __cudaRegisterVar(void** /*handle*/) {}
void __cudaRegisterFunction(void** /*handle*/, const char* function, char* /*symbol*/, const char* name) {
  kernel_names()[function] = name;
}

unsigned __cudaPushCallConfiguration(dim3 grid, dim3 block, std::size_t shared_bytes, cudaStream_t stream) {
  pushed = {grid, block, shared_bytes, stream};
  return 0;
}

cudaError_t __cudaPopCallConfiguration(dim3* grid, dim3* block, std::size_t* shared_bytes,
                                       cudaStream_t* stream) {
  *grid = pushed.grid;
  *block = pushed.block;
  *shared_bytes = pushed.shared_bytes;
  *stream = pushed.stream;
  return cudaSuccess;
}

cudaError_t __cudaGetKernel(const void** kernel, const void* function) {
  *kernel = function;
  return cudaSuccess;
}

cudaError_t __cudaLaunchKernel(const void* kernel, dim3 grid, dim3 block, void** arguments,
                               std::size_t shared_bytes, cudaStream_t stream) {
  return launch_kernel(kernel, {grid, block, shared_bytes, stream}, arguments);
}

cudaError_t cudaLaunchKernel(const void* function, dim3 grid, dim3 block, void** arguments,
                             std::size_t shared_bytes, cudaStream_t stream) {
  return launch_kernel(function, {grid, block, shared_bytes, stream}, arguments);
}

cudaError_t cudaLaunchKernelExC(const cudaLaunchConfig_t* asked, const void* function, void** arguments) {
  return launch_kernel(function, {asked->gridDim, asked->blockDim, asked->dynamicSmemBytes, asked->stream},
                       arguments);
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* attributes, const void* function) {
  const auto held = fake::lock();
  const cudaError_t status = stand_in().devices.at(fake::current_device()).on_loading;
  if (status != cudaSuccess) return fake::remember(status);
  *attributes = {};
  attributes->ptxVersion = 75;
  return fake::outcome(kernel_names().contains(function));
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessor(int* blocks, const void* /*function*/,
                                                          int /*threads*/, std::size_t /*shared_bytes*/) {
  const auto held = fake::lock();
  *blocks = stand_in().blocks_per_multiprocessor;
  return fake::outcome();
}

cudaError_t cudaOccupancyMaxActiveBlocksPerMultiprocessorWithFlags(int* blocks, const void* function,
                                                                   int threads, std::size_t shared_bytes,
                                                                   unsigned /*flags*/) {
  return cudaOccupancyMaxActiveBlocksPerMultiprocessor(blocks, function, threads, shared_bytes);
}
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
