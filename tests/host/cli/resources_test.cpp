// Too little memory, too many threads, and input that asks for too much of either.
#include "tests/support/sanitizers.hpp"
#include "tests/support/workplace.hpp"

namespace shoal::test {
namespace {

class MemoryCap : public ::testing::Test {
 protected:
  void SetUp() override {
    if (is_sanitized) GTEST_SKIP() << "the address sanitizer cannot run under a cap on address space";
  }
};

TEST_F(MemoryCap, SizesPastTheLimitsAreRefused) {
  const Scratch scratch;
  std::string plan = "[axes]\n";
  for (const char* key : {"seed", "years", "max_attempts", "min_years", "replicates", "'fit.min_years'",
                          "generation_time", "recovery_level"}) {
    plan += fmt::format("{} = [32, 33, 34, 35, 36, 37, 38, 39, 40, 41]\n", key);
  }
  for (const std::string& arguments :
       {std::string("run --set years=1e9"), std::string("run --threads 1000000"),
        "sweep " + scratch.write("a.toml", plan)}) {
    const Finished finished = shell("ulimit -v 200000; shoal " + arguments);
    EXPECT_EQ(finished.status, 2) << arguments << finished.err;
  }
}

TEST_F(MemoryCap, RunningOutIsAPlainErrorAtEveryCap) {
  constexpr int step_kb = 1500;
  constexpr int most_kb = 1'000'000;
  const Workplace place;
  const auto under = [&](int cap_kb, const std::string& arguments) {
    return place.run(fmt::format("rm -rf o; ulimit -v {}; shoal {}", cap_kb, arguments));
  };
  // Below this the system cannot load the program.
  int least_kb = step_kb;
  while (least_kb < most_kb && under(least_kb, "--version").status != 0) least_kb += step_kb;
  // A small job needs less than a step more than that, so the start is found more finely.
  constexpr int fine_step_kb = 100;
  while (under(least_kb - fine_step_kb, "--version").status == 0) least_kb -= fine_step_kb;

  for (const std::string job :
       {"run x.csv --replicates 200 --backend cpu", "classify x.csv", "history x.csv"}) {
    int failures = 0;
    for (int cap_kb = least_kb; cap_kb < most_kb; cap_kb += step_kb, ++failures) {
      const Finished finished = under(cap_kb, job + " --threads 3 --out o");
      if (finished.status == 0) break;
      ASSERT_EQ(finished.status, 1) << job << " in " << cap_kb << " kB: " << finished.err;
      EXPECT_THAT(finished.err, AllOf(HasSubstr("shoal: error: "), HasSubstr("memory")));
    }
    EXPECT_GT(failures, 0) << job;
  }
}

TEST_F(MemoryCap, ALargeReportIsReadInTwiceItsSize) {
  const Workplace place;
  const std::string report = source_path("tests/field-cases-2/40a_Report.sso");
  // The report ends in a byte that is not UTF-8, as a fleet's name may have.
  place.must(fmt::format(
      R"((cat {}; echo; yes 1 1990 0.123 4.56 | head -c 100000000; printf '\311') > Report.sso)", report));
  const std::string read = place.must("ulimit -v 195000; shoal stocks Report.sso --threads 1 --json");
  EXPECT_EQ(Json::parse(read)["stocks"][0]["mean_catch"],
            shoal_json("stocks " + report)["stocks"][0]["mean_catch"]);
}

TEST_F(MemoryCap, TooManyThreadsAreAPlainError) {
  const Finished finished = shell("ulimit -v 500000; shoal run --threads 1024 --backend cpu");
  EXPECT_EQ(finished.status, 1);
  EXPECT_THAT(finished.err, AllOf(HasSubstr("shoal: error: "), HasSubstr("fewer --threads")));
}

TEST(Threads, OneMeansOneInEveryPartOfACommand) {
  if (shell("strace true").status != 0) GTEST_SKIP() << "this test needs strace";
  const Workplace place;
  const auto threads_started = [&](const std::string& job) {
    // The leak checker of a sanitized build cannot work in a traced process.
    place.must("ASAN_OPTIONS=detect_leaks=0 strace -f -o calls -e trace=/^clone shoal " + job);
    return std::stoi(place.run("grep -c CLONE_THREAD calls").out);
  };
  const std::string hindcast = "warming x.csv --hindcast x.csv --set 'hindcast.years=[1980, 2019]'";
  EXPECT_GT(threads_started(hindcast + " --threads 2"), 0);
  EXPECT_EQ(threads_started(hindcast + " --threads 1"), 0);
  // That one only waits for signals.
  EXPECT_EQ(threads_started("run x.csv --backend cpu --replicates 200 --threads 1 --out o"), 1);
}

TEST(Nesting, ADeepConfigOrSummaryIsAnErrorOfTheProgram) {
  const Workplace place;
  std::string key = "a";
  for (int part = 1; part < 40'000; ++part) key += ".a";
  EXPECT_THAT(refusal("run --config " + place.write("deep.toml", key + " = 1\n")), HasSubstr("deep.toml"));
  place.must("mkdir o");
  std::ignore = place.write("o/summary.json", std::string(200'000, '[') + std::string(200'000, ']'));
  EXPECT_THAT(place.refusal("shoal report o"), HasSubstr("summary.json"));
  EXPECT_THAT(place.refusal("shoal fit x.csv --out o"), HasSubstr("--overwrite"));
}

}  // namespace
}  // namespace shoal::test
