#pragma once

#include "host/cli/options.hpp"
#include "kernels/cuda/engine.hpp"
#include "tests/kernels/cuda/stand_in/stand_in.hpp"
#include "tests/support/every_option.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {

namespace cuda = kernels::cuda;

/// Starts with a fresh stand-in, and ends by checking that nothing leaked and nothing was reported.
class OnStandIn : public ::testing::Test {
 protected:
  void SetUp() override { stand_in() = {}; }
  void TearDown() override {
    EXPECT_THAT(stand_in().reports, IsEmpty());
    EXPECT_EQ(stand_in().bytes_in_use, 0);
    EXPECT_EQ(stand_in().plans_alive, 0);
  }

  static std::unique_ptr<cuda::DeviceEngine> cufft_engine(int batch = 0) {
    return cuda::make_engine({.batch = batch, .path = cuda::Path::cufft});
  }
  static std::unique_ptr<cuda::DeviceEngine> fused_engine(int batch = 0) {
    return cuda::make_engine({.batch = batch, .path = cuda::Path::fused});
  }

  static kernels::Outcome simulate(cuda::DeviceEngine& engine, const kernels::Experiment& experiment,
                                   kernels::Replicates range) {
    kernels::Outcome outcome;
    engine.load(experiment);
    engine.simulate(range, outcome);
    return outcome;
  }

  /// `shoal ARGUMENTS`, in this process, so that it meets the stand-in. Spaces part the arguments.
  static Finished program(const std::string& arguments) {
    std::istringstream stream("shoal " + arguments);
    const Names words(std::istream_iterator<std::string>(stream), {});
    std::vector<const char*> pointers;
    for (const std::string& word : words) pointers.push_back(word.c_str());
    ::testing::internal::CaptureStdout();
    ::testing::internal::CaptureStderr();
    const int status = run_program(static_cast<int>(pointers.size()), pointers.data());
    return {status, ::testing::internal::GetCapturedStdout(), ::testing::internal::GetCapturedStderr()};
  }

  /// Its document, which it must give.
  static Json result(const std::string& arguments) {
    const Finished finished = program(arguments + " --json");
    EXPECT_EQ(finished.status, 0) << finished.err;
    return Json::parse(finished.out);
  }

  /// Has the device run the PTX with every `from` changed to `to`.
  static void plant(int device, const std::string& from, const std::string& to) {
    stand_in().devices.at(device).edit_ptx = [from, to](const std::string& text) {
      std::string edited;
      std::size_t done = 0;
      for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos; done = at + from.size())
        edited.append(text, done, at - done).append(to);
      EXPECT_GT(done, 0) << "the PTX has no " << from;
      return edited.append(text, done);
    };
  }
};

}  // namespace shoal::test
