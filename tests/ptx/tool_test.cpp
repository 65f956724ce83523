// The tool itself, on kernels small enough to work out by hand.
#include <gmock/gmock.h>

#include <cstring>

#include "tests/ptx/launch.hpp"

namespace shoal::test::ptx {
namespace {

using ::testing::HasSubstr;

/// Runs `body`, where %own is the address of the thread's word in `out`, and %near that of its word in shared
/// memory. There are 64 of each, and the former are set to 0.
class SmallKernel : public ::testing::Test {
 protected:
  static constexpr std::size_t words = 64;

  /// Returns the fault; empty if there was none.
  std::string run(const std::string& body, std::uint32_t threads = warp_size, std::uint32_t blocks = 1) {
    const std::string text = R"(.visible .entry small(.param .u64 out) {
      .reg .pred %p<2>; .reg .b32 %r<4>, %near; .reg .b64 %out, %own;
      .shared .align 4 .b8 space[256];
      ld.param.u64 %out, [out];
      mul.wide.u32 %own, %tid.x, 4;
      add.s64 %own, %own, %out;
      mad.lo.s32 %near, %tid.x, 4, space;
      )" + body + "\nret;\n}";
    GlobalMemory memory;
    void* device_out = memory.allocate(sizeof out);
    std::memset(device_out, 0, sizeof out);
    if (out_is_set) memory.mark_set(device_out, sizeof out);
    try {
      const Kernel kernel = parse_kernel(text, "small");
      Launch launch{.kernel = &kernel, .blocks = blocks, .block_size = threads, .is_reversed = is_reversed};
      void* const argument = static_cast<void*>(&device_out);
      launch.set_parameters(&argument);
      execute(launch, memory, counts);
    } catch (const Fault& fault) {
      return fault.what();
    }
    std::memcpy(out.data(), device_out, sizeof out);
    return "";
  }

  bool is_reversed = false;
  bool out_is_set = true;
  std::array<std::uint32_t, words> out{};
  Counts counts;
};

/// Each thread writes its number, and then reads that of the thread whose number differs in this bit.
std::string swap_through_shared(int bit, const std::string& between) {
  return "st.shared.u32 [%near], %tid.x;" + between + "xor.b32 %r0, %near, " + std::to_string(4 * bit) +
         "; ld.shared.u32 %r1, [%r0]; st.global.u32 [%own], %r1;";
}

TEST_F(SmallKernel, FindsARaceInEitherOrderUnlessTheRightBarrierPartsIt) {
  for (const bool reversed : {false, true}) {
    is_reversed = reversed;
    EXPECT_EQ(run(swap_through_shared(1, "bar.warp.sync -1;")), "");
    EXPECT_EQ(out[6], 7);
    EXPECT_THAT(run(swap_through_shared(1, "")), HasSubstr("a race with a write"));
    EXPECT_THAT(run(swap_through_shared(1, "shfl.sync.bfly.b32 %r2, %tid.x, 1, 31, -1;")),
                HasSubstr("a race"));
    EXPECT_EQ(run(swap_through_shared(warp_size, "bar.sync 0;"), words), "");
    EXPECT_EQ(out[6], 38);
    const std::string set_first = "st.shared.u32 [%near], 0; bar.sync 0;";
    EXPECT_THAT(run(set_first + swap_through_shared(warp_size, "bar.warp.sync -1;"), words),
                HasSubstr("a race"));
  }
}

TEST_F(SmallKernel, FindsAWriteThatRacesWithAnEarlierReadThoughTheWriterReadItLast) {
  const std::string all_read = "ld.global.u32 %r0, [%out];";
  const std::string last_writes = "setp.eq.u32 %p0, %tid.x, 31; @%p0 st.global.u32 [%out], 1;";
  EXPECT_THAT(run(all_read + last_writes), HasSubstr("a race with a read"));
  EXPECT_EQ(run(all_read + "bar.warp.sync -1;" + last_writes), "");
}

TEST_F(SmallKernel, BlocksRaceUnlessTheyUseAtomicsOrDifferentBytes) {
  EXPECT_THAT(run("bar.sync 0; st.global.u32 [%own], 1; bar.sync 0;", warp_size, 2), HasSubstr("a race"));
  EXPECT_EQ(run("atom.global.add.u32 %r0, [%out], 1;", warp_size, 3), "");
  EXPECT_EQ(out[0], 96);
  EXPECT_THAT(run("atom.global.add.u32 %r0, [%out], 1; ld.global.u32 %r0, [%out];"), HasSubstr("a race"));
  EXPECT_EQ(
      run("cvt.u64.u32 %out, %ctaid.x; add.s64 %own, %own, %out; st.global.u8 [%own], 1;", warp_size, 2), "");
  EXPECT_EQ(out[5], 0x0101);
}

TEST_F(SmallKernel, FindsOverrunsMisalignmentAndUnsetReads) {
  EXPECT_EQ(run("st.global.u32 [%own], 1;", words), "");
  EXPECT_THAT(run("st.global.u32 [%own+4], 1;", words), HasSubstr("out of bounds, in thread 63 at line 8"));
  EXPECT_THAT(run("st.global.u32 [%own+-4], 1;"), HasSubstr("out of bounds, in thread 0"));
  EXPECT_THAT(run("st.shared.u32 [%near+4], 1;", words), HasSubstr("out of bounds"));
  EXPECT_THAT(run("ld.global.u32 %r0, [%own+2];"), HasSubstr("misaligned"));
  EXPECT_THAT(run("ld.shared.u32 %r0, [%near];"), HasSubstr("unset"));
  out_is_set = false;
  EXPECT_THAT(run("ld.global.u32 %r0, [%own];"), HasSubstr("unset"));
}

TEST_F(SmallKernel, RefusesWhatItCannotExecuteFaithfully) {
  EXPECT_THAT(run("ex2.approx.f32 %r0, %r1;"), HasSubstr("its opcode is unknown"));
  EXPECT_THAT(run("add.f32 %r0, %r1, %r1;"), HasSubstr("its opcode is unknown"));  // ptxas may contract it.
  EXPECT_THAT(run("ld.local.u32 %r0, [%own];"), HasSubstr("not modelled"));
  EXPECT_THAT(run("setp.lt.u32 %p0, %tid.x, 5; @%p0 bra $apart; bar.sync 0; ret;\n$apart: vote.sync.any.pred "
                  "%p1, %p0, -1;"),
              HasSubstr("deadlock"));
}

TEST_F(SmallKernel, TheReversedOrderIsReallyReversed) {
  const std::string take_a_ticket = "atom.global.add.u32 %r0, [%out+252], 1; st.global.u32 [%own], %r0;";
  ASSERT_EQ(run(take_a_ticket, 48), "");
  EXPECT_EQ(out[0], 0);
  is_reversed = true;
  ASSERT_EQ(run(take_a_ticket, 48), "");
  EXPECT_EQ(out[0], 47);
}

TEST_F(SmallKernel, CountsIdleLanesAndJoinsThemAgainAfterALoop) {
  // Lane i goes round max(i, 1) times.
  ASSERT_EQ(run(R"(mov.u32 %r0, 0;
      $again: add.s32 %r0, %r0, 1; setp.lt.u32 %p0, %r0, %tid.x; @%p0 bra $again;
      shfl.sync.up.b32 %r1|%p1, %r0, 2, 0x1800, -1;
      st.global.u32 [%own], %r1;)"),
            "");
  const int outside_the_loop = 8;
  EXPECT_EQ(counts.instructions, warp_size * (outside_the_loop + 3 * 31));
  EXPECT_EQ(counts.active_instructions, warp_size * outside_the_loop + 3 * (1 + 31 * 32 / 2));
  EXPECT_EQ(counts.bytes, warp_size * 4);
  EXPECT_EQ(out[9], 9);  // It is within two of the start of its eight lanes.
  EXPECT_EQ(out[10], 8);
}

}  // namespace
}  // namespace shoal::test::ptx
