#pragma once

#include <cufft.h>

namespace shoal::kernels::cuda {

/// cuFFT is opened at run time, so that the program still starts on a node that lacks the library.
struct CufftApi {
  decltype(&cufftCreate) create = nullptr;
  decltype(&cufftSetAutoAllocation) set_auto_allocation = nullptr;
  decltype(&cufftMakePlanMany) make_plan_many = nullptr;
  decltype(&cufftSetWorkArea) set_work_area = nullptr;
  decltype(&cufftSetStream) set_stream = nullptr;
  decltype(&cufftExecC2R) exec_c2r = nullptr;
  decltype(&cufftExecR2C) exec_r2c = nullptr;
  decltype(&cufftDestroy) destroy = nullptr;
  decltype(&cufftGetVersion) get_version = nullptr;
};

/// Throws DeviceError if the library cannot be loaded.
const CufftApi& cufft();

}  // namespace shoal::kernels::cuda
