// The cufft path's own source, with Thrust's host system in place of the device.
#define SHOAL_CUDA_ON_HOST
#include "kernels/cuda/cufft/pipeline.cu"
