// The CUDA back end's own source, with Thrust's host system in place of the device.
#define SHOAL_CUDA_ON_HOST
#include "kernels/cuda/engine.cu"
