#pragma once

#include <memory>
#include <string>

#include "kernels/engine.hpp"

namespace shoal::kernels::cuda {

struct Availability {
  int devices = 0;
  std::string reason;  ///< why there are none
};

/// Never throws: a machine with no driver or no cuFFT library just has no devices.
Availability availability();

/// The device's name and the cuFFT version. With the batch size they decide the last bits of a result.
std::string describe_device(int device);

struct Options {
  int device = 0;
  int batch = 0;  ///< attempts in one round; 0 chooses from the free memory and shrinks if that fails
};

class DeviceEngine : public Engine {
 public:
  /// As settled by the last load().
  [[nodiscard]] virtual int batch() const = 0;
};

std::unique_ptr<DeviceEngine> make_engine(const Options& options);

}  // namespace shoal::kernels::cuda
