// Devices, streams, memory and errors.
#include <cuda_runtime_api.h>
#include <unistd.h>

#include <cstring>
#include <utility>

#include "tests/kernels/cuda/stand_in/stand_in.hpp"

struct CUstream_st {  // NOLINT(readability-identifier-naming): NVIDIA's name
  struct Upload {
    const void* source;
    std::string bytes;
  };

  int device;
  std::vector<Upload> uploads;  ///< since the stream was last waited for
};

namespace shoal::test {
namespace {

thread_local int chosen_device = 0;
thread_local cudaError_t last_error = cudaSuccess;

bool is_device_memory(const void* pointer, std::size_t bytes) {
  return fake::memory().find(pointer, bytes) != nullptr;
}

}  // namespace

StandIn& stand_in() {
  static StandIn state;
  return state;
}

ptx::Counts StandIn::counts_of(std::string_view part) const {
  ptx::Counts total;
  for (const auto& [name, own] : counts) {
    if (name.find(part) == std::string::npos) continue;
    total.instructions += own.instructions;
    total.active_instructions += own.active_instructions;
    total.bytes += own.bytes;
    total.reread_table_bytes += own.reread_table_bytes;
    total.launches += own.launches;
  }
  return total;
}

std::unique_lock<std::mutex> fake::lock() {
  static std::mutex mutex;
  std::unique_lock held(mutex);
  if (stand_in().calls++ == 0) stand_in().first_caller = getpid();
  return held;
}

ptx::GlobalMemory& fake::memory() {
  static ptx::GlobalMemory all;
  return all;
}

int fake::current_device() { return chosen_device; }

cudaError_t fake::remember(cudaError_t status) {
  if (status != cudaSuccess) last_error = status;
  return status;
}

cudaError_t fake::outcome(bool is_valid) {
  if (stand_in().crash != cudaSuccess) return remember(stand_in().crash);
  return remember(stand_in().calls_before_failure-- == 0 || !is_valid ? cudaErrorInvalidValue : cudaSuccess);
}

bool fake::is_stream(cudaStream_t stream) {
  if (stream != nullptr && stream->device != chosen_device)
    stand_in().reports.emplace_back("a stream was used while another device was current");
  return stream != nullptr;
}

}  // namespace shoal::test

using namespace shoal::test;  // NOLINT(google-build-using-namespace): the runtime's functions are global.

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name): NVIDIA's
// names.
const char* cudaGetErrorString(cudaError_t error) {
  return error == cudaErrorIllegalAddress ? "an illegal memory access" : "refused by the stand-in";
}
const char* cudaGetErrorName(cudaError_t error) {
  return error == cudaErrorIllegalAddress ? "cudaErrorIllegalAddress" : "a planted error";
}
cudaError_t cudaGetLastError() { return std::exchange(last_error, cudaSuccess); }
cudaError_t cudaPeekAtLastError() { return last_error; }

cudaError_t cudaDriverGetVersion(int* version) {
  const auto held = fake::lock();
  *version = stand_in().has_driver ? CUDART_VERSION : 0;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  const auto held = fake::lock();
  if (!stand_in().has_driver) return cudaErrorInsufficientDriver;
  if (stand_in().first_caller != getpid()) return cudaErrorInitializationError;
  *count = static_cast<int>(stand_in().devices.size());
  return cudaSuccess;
}

cudaError_t cudaGetDevice(int* device) {
  const auto held = fake::lock();
  *device = chosen_device;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  const auto held = fake::lock();
  const cudaError_t status = stand_in().devices.at(device).on_choosing;
  if (status != cudaSuccess) return fake::remember(status);
  chosen_device = device;
  return fake::outcome();
}

cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr attribute, int device) {
  const auto held = fake::lock();
  constexpr int multiply_adds_per_cycle = 64;  // at compute capability 7.5
  const double hertz = stand_in().devices.at(device).peak_multiply_adds /
                       (multiply_adds_per_cycle * stand_in().multiprocessors);
  const std::map<cudaDeviceAttr, int> attributes{{cudaDevAttrMultiProcessorCount, stand_in().multiprocessors},
                                                 {cudaDevAttrComputeCapabilityMajor, 7},
                                                 {cudaDevAttrComputeCapabilityMinor, 5},
                                                 {cudaDevAttrClockRate, static_cast<int>(hertz / 1e3)},
                                                 {cudaDevAttrMaxGridDimX, INT32_MAX},
                                                 {cudaDevAttrMaxSharedMemoryPerBlock, 48 << 10}};
  *value = attributes.at(attribute);
  return fake::outcome();
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int /*device*/) {
  const auto held = fake::lock();
  std::string("test stand-in, not a GPU").copy(static_cast<char*>(properties->name), sizeof properties->name);
  return cudaSuccess;
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags) {
  const auto held = fake::lock();
  if (flags != cudaStreamNonBlocking)
    stand_in().reports.emplace_back("a stream waits for the default stream");
  const cudaError_t status = fake::outcome();
  if (status == cudaSuccess) *stream = new CUstream_st{chosen_device};
  return status;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  const auto held = fake::lock();
  fake::is_stream(stream);
  if (!stream->uploads.empty())
    stand_in().reports.emplace_back("a stream was destroyed with uploads under way");
  delete stream;
  return fake::remember(stand_in().crash);
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  const auto held = fake::lock();
  // A real stream may read an upload's source up to now. The address sanitizer reports one that was freed.
  if (stream != nullptr) {
    for (const auto& [source, bytes] : std::exchange(stream->uploads, {})) {
      if (std::memcmp(source, bytes.data(), bytes.size()) != 0)
        stand_in().reports.emplace_back("the source of an upload changed before its stream was done");
    }
  }
  return fake::outcome(fake::is_stream(stream));
}

cudaError_t cudaDeviceSynchronize() {
  const auto held = fake::lock();
  return fake::outcome();
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned /*flags*/) {
  const auto held = fake::lock();
  *event = reinterpret_cast<cudaEvent_t>(&stand_in());
  return fake::outcome();
}

cudaError_t cudaEventRecord(cudaEvent_t /*event*/, cudaStream_t stream) {
  return cudaStreamSynchronize(stream);
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  const auto held = fake::lock();
  return fake::outcome(event != nullptr);
}

cudaError_t cudaEventDestroy(cudaEvent_t /*event*/) {
  const auto held = fake::lock();
  return fake::remember(stand_in().crash);
}

cudaError_t cudaMemGetInfo(std::size_t* free_bytes, std::size_t* total_bytes) {
  const auto held = fake::lock();
  *total_bytes = stand_in().reported_memory > 0 ? stand_in().reported_memory : stand_in().memory;
  *free_bytes = *total_bytes - stand_in().bytes_in_use;
  return fake::outcome();
}

cudaError_t cudaMalloc(void** pointer, std::size_t bytes) {
  const auto held = fake::lock();
  if (const cudaError_t status = fake::outcome(); status != cudaSuccess) return status;
  if (stand_in().bytes_in_use + bytes > stand_in().memory) return fake::remember(cudaErrorMemoryAllocation);
  if (bytes == stand_in().short_allocation) bytes -= stand_in().missing_bytes;
  *pointer = fake::memory().allocate(bytes);
  if (fake::has_unseen_writes) fake::memory().mark_set(*pointer, bytes);
  stand_in().bytes_in_use += bytes;
  ++stand_in().allocations;
  return cudaSuccess;
}

cudaError_t cudaFree(void* pointer) {
  const auto held = fake::lock();
  stand_in().bytes_in_use -= fake::memory().release(pointer);
  return fake::remember(stand_in().crash);
}

cudaError_t cudaMemsetAsync(void* pointer, int value, std::size_t bytes, cudaStream_t stream) {
  const auto held = fake::lock();
  const cudaError_t status = fake::outcome(fake::is_stream(stream) && is_device_memory(pointer, bytes));
  if (status != cudaSuccess) return status;
  std::memset(pointer, value, bytes);
  fake::memory().mark_set(pointer, bytes);
  stand_in().counts["copies"].bytes += bytes;
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  const auto held = fake::lock();
  const bool downloads = kind == cudaMemcpyDeviceToHost;
  const bool uploads = kind == cudaMemcpyHostToDevice;
  const cudaError_t status =
      fake::outcome(fake::is_stream(stream) && is_device_memory(from, bytes) != uploads &&
                    is_device_memory(to, bytes) != downloads);
  if (status != cudaSuccess) return status;
  std::memcpy(to, from, bytes);
  stand_in().counts["copies"].bytes += bytes;
  if (uploads) stream->uploads.push_back({from, std::string(static_cast<const char*>(from), bytes)});
  if (downloads) {
    stand_in().bytes_downloaded += bytes;
  } else {
    fake::memory().mark_set(to, bytes);
    fake::memory().find(to, bytes)->is_table = uploads;
  }
  return cudaSuccess;
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
