// The program on two stand-in devices, for the tests of scripts that call it.
#include "host/cli/options.hpp"
#include "tests/kernels/cuda/stand_in/stand_in.hpp"

int main(int argc, char** argv) {
  shoal::test::stand_in().devices.resize(2);
  shoal::test::stand_in().memory = 16U << 20U;  // which keeps cuFFT's batch small
  return shoal::run_program(argc, argv);
}
