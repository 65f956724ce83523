#include <dlfcn.h>

#include <cstdlib>
#include <string>

#include "kernels/cuda/cufft/api.hpp"
#include "kernels/cuda/engine.hpp"

namespace shoal::kernels::cuda {
namespace {

void* open_library() {
  const std::string name = "libcufft.so." + std::to_string(CUFFT_VER_MAJOR);
  const char* chosen = std::getenv("SHOAL_CUFFT_LIBRARY");
  void* library = dlopen(chosen != nullptr ? chosen : name.c_str(), RTLD_NOW);
  if (library == nullptr && chosen == nullptr) {
    library = dlopen((SHOAL_CUDA_LIBRARY_DIR "/" + name).c_str(), RTLD_NOW);
  }
  if (library == nullptr) {
    throw DeviceError(std::string("cuFFT could not be loaded (") + dlerror() +
                      "); load the CUDA module, or set SHOAL_CUFFT_LIBRARY to the path of " + name);
  }
  return library;
}

template <class Function>
void bind(void* library, const char* name, Function& function) {
  function = reinterpret_cast<Function>(dlsym(library, name));
  if (function == nullptr) throw DeviceError(std::string("the cuFFT library lacks ") + name);
}

}  // namespace

const CufftApi& cufft() {
  static const CufftApi api = [] {
    void* library = open_library();
    CufftApi loaded;
    bind(library, "cufftCreate", loaded.create);
    bind(library, "cufftSetAutoAllocation", loaded.set_auto_allocation);
    bind(library, "cufftMakePlanMany", loaded.make_plan_many);
    bind(library, "cufftSetWorkArea", loaded.set_work_area);
    bind(library, "cufftSetStream", loaded.set_stream);
    bind(library, "cufftExecC2R", loaded.exec_c2r);
    bind(library, "cufftExecR2C", loaded.exec_r2c);
    bind(library, "cufftDestroy", loaded.destroy);
    bind(library, "cufftGetVersion", loaded.get_version);
    return loaded;
  }();
  return api;
}

}  // namespace shoal::kernels::cuda
