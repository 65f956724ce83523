#include <dlfcn.h>

#include <cstdlib>
#include <sstream>
#include <string>
#include <vector>

#include "kernels/cuda/cufft/api.hpp"
#include "kernels/cuda/engine.hpp"

namespace shoal::kernels::cuda {
namespace {

/// Lists the paths to try, in order. A bare name is looked for on the dynamic loader's own path.
std::vector<std::string> candidates(const std::string& name) {
  if (const char* chosen = std::getenv("SHOAL_CUFFT_LIBRARY")) return {chosen};
  std::vector<std::string> paths;
  // The Python package puts the folders of pip's nvidia-cufft here.
  const char* listed = std::getenv("SHOAL_CUFFT_PATH");
  std::istringstream folders(listed != nullptr ? listed : "");
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (!folder.empty()) paths.push_back(folder.append("/").append(name));
  }
  paths.insert(paths.end(), {name, SHOAL_CUDA_LIBRARY_DIR "/" + name});
  return paths;
}

void* open_library() {
  const std::string name = "libcufft.so." + std::to_string(CUFFT_VER_MAJOR);
  std::string first_failure;
  for (const std::string& path : candidates(name)) {
    if (void* library = dlopen(path.c_str(), RTLD_NOW)) return library;
    if (first_failure.empty()) first_failure = dlerror();
  }
  throw DeviceError("cuFFT could not be loaded (" + first_failure +
                    "); load the CUDA module, or set SHOAL_CUFFT_LIBRARY to the path of " + name +
                    ", or for the Python package run `pip install " +
                    (CUFFT_VER_MAJOR < 12 ? "nvidia-cufft-cu12" : "nvidia-cufft") + "`");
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
