// The CUDA back end's own source, with Thrust's host system in place of the device.
#include "kernels/cuda/engine.cu"
