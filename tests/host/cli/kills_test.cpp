// A folder, and any ordinary copy of it, opens as a whole old result or a whole new one, wherever a command
// is killed or fails.
#include <csignal>
#include <random>
#include <set>

#include "host/core/files.hpp"
#include "host/core/stopwatch.hpp"
#include "host/engine/checkpoint.hpp"
#include "host/store/manifest.hpp"
#include "host/store/transaction.hpp"
#include "tests/support/sanitizers.hpp"
#include "tests/support/workplace.hpp"

namespace shoal::test {
namespace {

Records in_one_block(const Records& records) {
  if (records.empty()) return {};
  Bytes all;
  for (const auto& [first, block] : records) all.insert(all.end(), block.begin(), block.end());
  return {{records.begin()->first, all}};
}

/// A checkpoint's records are cut into blocks wherever a chunk of work ended, which a kill changes.
std::string uncut_checkpoint(const std::string& folder, const CheckpointFiles& copy) {
  if (!has_whole_checkpoint(folder, copy)) return "damaged";
  Names warnings;
  Checkpoint checkpoint = load_checkpoint(folder, warnings, copy);
  for (auto& [task, progress] : checkpoint.state) {
    for (Records& records : progress.tally.records) records = in_one_block(records);
  }
  return checkpoint_bytes(checkpoint.spec, checkpoint.state);
}

/// What a reader of the folder finds, less what differs between two runs of one job.
Contents result_in(const Workplace& place, const std::string& folder) {
  Contents files = place.contents(folder);
  for (const auto& [name, hash] : read_manifest(place / folder))
    files[name] = hash_of(files[name]) == hash ? files[name] : "not what the manifest lists";
  std::erase_if(files, [](const auto& file) { return file.first.starts_with("checkpoint.next."); });
  for (const std::string_view copy : main_checkpoint) {
    const std::string name(copy);
    if (files.contains(name)) files[name] = uncut_checkpoint(place / folder, {copy, copy});
  }
  // These hold times. The hashes have tied them to the other files.
  for (const char* name : {".shoal-files", "report.html"}) {
    if (files.contains(name) && !files[name].starts_with("not what")) files[name].clear();
  }
  if (files.contains("summary.json") && files["summary.json"].starts_with("{"))
    files["summary.json"] = without_run(files["summary.json"]).dump();
  return files;
}

enum class Found { old_result, new_result, no_summary, mixture };

/// A command that is tried again and again on copies of one old result, in the folder `o`.
class Replacement {
 public:
  Replacement(const std::string& old_job, const std::string& new_job)
      : command(fmt::format("shoal {} --quiet --out o", new_job)) {
    place.must(fmt::format("shoal {} --out old; cp -r old o", old_job));
    const Stopwatch watch;
    place.must(command);
    seconds = watch.seconds();
    old_ = result_in(place, "old");
    new_ = result_in(place, "o");
  }

  /// `wrapper` goes before the command.
  [[nodiscard]] Finished attempt(const std::string& wrapper) const {
    return place.run(fmt::format("rm -rf o; cp -r old o; {} {}", wrapper, command));
  }

  /// What a program that knows nothing of `.shoal-work` finds.
  [[nodiscard]] Found found(const std::string& folder = "o") const {
    if (!std::filesystem::exists(place / folder + "/summary.json")) return Found::no_summary;
    Contents result = result_in(place, folder);
    result.erase(".shoal-lock");
    if (result == old_) return Found::old_result;
    return result == new_ ? Found::new_result : Found::mixture;
  }

  /// What shoal finds in the folder `copy` once `copying` has made it.
  [[nodiscard]] Found found_in_copy(const std::string& copying) const {
    place.must("rm -rf copy; " + copying);
    settle_folder(place / "copy");
    return found("copy");
  }

  /// Nothing is left over, and nothing of shoal's own was taken for the user's.
  void expect_repeat_to_finish(const std::string& after) const {
    EXPECT_EQ(place.must(command + " > /dev/null; find o -mindepth 1 ! -type f -o -name '*.next.*'"), "")
        << after;
    EXPECT_EQ(found(), Found::new_result) << after;
  }

  Workplace place;
  std::string command;
  double seconds = 0;

 private:
  Contents old_;
  Contents new_;
};

void kill_at_random_moments(const Replacement& replacement) {
  constexpr int kills = 100;
  constexpr int killed_status = 128 + SIGKILL;
  std::mt19937 random(1);
  std::uniform_real_distribution<double> moments(0.001, replacement.seconds);
  std::map<Found, int> counts;
  for (int killed = 0; killed < kills;) {
    // Without --foreground, timeout kills itself too, and returns while the command still holds the folder.
    const std::string wrapper =
        fmt::format("timeout --foreground --preserve-status --signal=KILL {:.4f}", moments(random));
    if (replacement.attempt(wrapper).status != killed_status) continue;
    ++killed;
    EXPECT_NE(replacement.found(), Found::mixture) << wrapper;
    ++counts[replacement.found_in_copy("cp -r o copy")];
    replacement.expect_repeat_to_finish(wrapper);
  }
  fmt::print("{} old results, {} new\n", counts[Found::old_result], counts[Found::new_result]);
  EXPECT_EQ(counts[Found::old_result] + counts[Found::new_result], kills);
}

TEST(Kills, AHundredOfOverwriteEachLeaveAWholeResult) {
  kill_at_random_moments({"history x.csv", "run --replicates 100 --checkpoint-every 0 --overwrite"});
}

TEST(Kills, AHundredOfResumeEachLeaveAWholeResult) {
  kill_at_random_moments({"run --replicates 50", "run --replicates 300 --checkpoint-every 0 --resume"});
}

/// What strace does to one system call of the command, and to all that make hard links.
struct Fault {
  std::string name;
  std::string injection;
  bool has_links = true;
};

void PrintTo(const Fault& fault, std::ostream* out) { *out << fault.name; }  // NOLINT: GoogleTest's name

class EachStep : public ::testing::TestWithParam<Fault> {
 protected:
  void SetUp() override {
    if (shell("strace true && rsync --version").status != 0)
      GTEST_SKIP() << "these tests need strace and rsync";
  }

  static std::string tracer() {
    // The leak checker of a sanitized build cannot work in a traced process.
    const std::string strace = "ASAN_OPTIONS=detect_leaks=0 strace --output=calls";
    // Every symbolic link fails, to show that none is needed.
    return strace + (GetParam().has_links ? " '--inject=/^symlink:error=EPERM'"
                                          : " '--inject=/^(sym)?link:error=EPERM'");
  }

  /// How often the command makes each system call that changes the folder.
  static std::map<std::string, int> steps_of(const Replacement& replacement) {
    EXPECT_EQ(replacement.attempt(tracer()).status, 0);
    const char* links = GetParam().has_links ? "|link" : "";
    std::istringstream calls(replacement.place.must(
        fmt::format("grep -oE '^(mkdir|write|fsync|rename|unlink|rmdir|f?chmod{})\\w*' calls", links)));
    std::map<std::string, int> counts;
    for (std::string call; calls >> call;) ++counts[call];
    // The sanitizers probe memory by writing it to a pipe, and end the program if that gives another error.
    if (is_sanitized && GetParam().injection.starts_with("error")) counts.erase("write");
    return counts;
  }
};

void expect_other_copies(const Replacement& replacement, Found expected, const std::string& injection) {
  for (const char* copying : {"cp -rL o copy", "rsync -r o/ copy"})
    EXPECT_EQ(replacement.found_in_copy(copying), expected) << copying << " " << injection;
  // A copy over an earlier copy keeps the files that had been moved out. It may be refused.
  const Found overlaid = replacement.found_in_copy("cp -r old copy; rsync -r o/ copy");
  if (overlaid == Found::mixture && !changed_files(replacement.place / "copy").empty()) {
    EXPECT_THAT(replacement.place.refusal("shoal report copy"), Not(IsEmpty())) << injection;
  }
}

TEST_P(EachStep, LeavesAWholeResult) {
  const Replacement replacement("stocks x.csv", "risk --replicates 8 --threads 1 --overwrite");
  std::set<Found> outcomes;
  for (const auto& [call, count] : steps_of(replacement)) {
    for (int step = 1; step <= count; ++step) {
      const std::string injection = fmt::format("--inject={}:{}:when={}", call, GetParam().injection, step);
      const int status = replacement.attempt(tracer() + " " + injection).status;
      const Found found = replacement.found();
      EXPECT_NE(found, Found::mixture) << injection;
      EXPECT_TRUE(status != 0 || found == Found::new_result) << injection;
      const Found copied = replacement.found_in_copy("cp -r o copy");
      outcomes.insert(copied);
      EXPECT_TRUE(found == Found::no_summary || copied == found) << injection;
      if (GetParam().has_links && is_there(replacement.place / "o/.shoal-work"))
        expect_other_copies(replacement, copied, injection);
      replacement.expect_repeat_to_finish(injection);
    }
  }
  EXPECT_THAT(outcomes, ElementsAre(Found::old_result, Found::new_result));
}

INSTANTIATE_TEST_SUITE_P(Kills, EachStep,
                         ::testing::Values(Fault{"killed", "signal=KILL"}, Fault{"failing", "error=ENOSPC"},
                                           Fault{"killed_without_links", "signal=KILL", false},
                                           Fault{"failing_without_links", "error=ENOSPC", false}));

/// The states in which release 1.1 could be killed, made by its steps. `moved` files have left `new`.
std::string old_transaction(bool is_switched, int linked, int moved) {
  return fmt::format(
      "rm -rf o; cp -r old o; cd o; w=.shoal-work; mkdir $w; cp -r ../old $w/old; cp -r ../new $w/new\n"
      "ln -s {} $w/current\n"
      "for f in $( (ls -A $w/old; ls -A $w/new) | LC_ALL=C sort -u | head -{}); do ln -sf $w/current/$f $f; "
      "done\n"
      "for f in $( (LC_ALL=C ls -A $w/new | grep -v summary; echo summary.json) | head -{}); do mv -T "
      "$w/new/$f $f; done",
      is_switched ? "new" : "old", linked, moved);
}

TEST(Kills, WhatReleaseOneOneLeftOpensWholeHoweverItWasCopied) {
  const Replacement replacement("stocks x.csv", "risk --replicates 8 --threads 1 --overwrite");
  replacement.place.must("cp -r o new");
  constexpr int all = 99;
  for (const auto& [is_switched, linked, moved] : std::vector<std::tuple<bool, int, int>>{
           {false, 0, 0}, {false, 4, 0}, {false, all, 0}, {true, all, 0}, {true, all, 1}, {true, all, 5}}) {
    replacement.place.must(old_transaction(is_switched, linked, moved));
    const Found expected = is_switched ? Found::new_result : Found::old_result;
    EXPECT_EQ(replacement.found_in_copy("cp -a o copy"), expected) << linked << " " << moved;
    EXPECT_EQ(replacement.found_in_copy("cp -rL o copy || true"), expected) << linked << " " << moved;
    // Until a new file has been moved, the old result is still whole.
    EXPECT_EQ(replacement.found_in_copy("cp -a o copy; find copy -type l -delete"),
              moved > 0 ? Found::new_result : Found::old_result)
        << linked << " " << moved;
  }
}

TEST(Kills, AShardThatWasKilledAsItWasStoredStillMerges) {
  const Workplace place;
  place.must(
      "for i in 0 1; do shoal risk --replicates 10 --shard $i/2 --out s$i; done\n"
      "mkdir -p s1/.shoal-work/replaced; mv s1/summary.json s1/checkpoint* s1/.shoal-work/replaced\n"
      "shoal merge s0 s1 --out whole");
  EXPECT_EQ(json_file(place / "whole/summary.json")["replicates"], 10);
}

}  // namespace
}  // namespace shoal::test
