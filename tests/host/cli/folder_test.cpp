// What a command may do to the files in its folder.
#include <fcntl.h>
#include <unistd.h>

#include "host/engine/checkpoint.hpp"
#include "host/store/folder_lock.hpp"
#include "tests/support/workplace.hpp"

namespace shoal::test {
namespace {

TEST(Folders, OtherResultsAreReplacedOnlyWhenAskedAndOtherFilesStay) {
  const Workplace place;
  place.must("mkdir o; printf mine > o/stocks.csv");
  EXPECT_THAT(place.refusal("shoal regimes x.csv --out o"), HasSubstr("stocks.csv is there"));
  place.must("shoal history x.csv --out o; shoal history x.csv --out o");
  EXPECT_THAT(place.refusal("shoal history x.csv --set threshold=0.3 --out o"), HasSubstr("--overwrite"));
  EXPECT_THAT(place.refusal("shoal run x.csv --out o"), HasSubstr("--overwrite"));
  place.must("shoal run x.csv --replicates 10 --overwrite --out o; shoal history x.csv --overwrite --out o");
  EXPECT_FALSE(has_checkpoint(place / "o"));
  EXPECT_FALSE(place.has("o/saved-1"));
  EXPECT_EQ(place.read("o/stocks.csv"), "mine");
  EXPECT_THAT(place.refusal("flock o shoal history x.csv --out o"), HasSubstr("another shoal"));
}

TEST(Folders, TheLockIsARecordLockOnARegularFile) {
  const Workplace place;
  place.must("mkdir o");
  // This is all that another node sees of a holder, since a lock on the folder stays on the holder's node.
  const int file = open((place / "o/.shoal-lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
  ASSERT_EQ(lockf(file, F_TLOCK, 0), 0);
  EXPECT_THAT(place.refusal("shoal history x.csv --out o"), HasSubstr("another shoal"));
  EXPECT_TRUE(place.has("o/.shoal-lock"));
  close(file);
  place.must("shoal history x.csv --out o");
  EXPECT_FALSE(place.has("o/.shoal-lock"));

  const FolderLock lock(place / "o", false, [](const std::string& warning) { ADD_FAILURE() << warning; });
  const int other = open((place / "o/.shoal-lock").c_str(), O_RDWR | O_CLOEXEC);
  ASSERT_GE(other, 0);
  EXPECT_NE(lockf(other, F_TLOCK, 0), 0);
  close(other);
}

TEST(Folders, AFileSystemWithoutLocksIsUsedWithAWarning) {
  if (shell("strace true").status != 0) GTEST_SKIP() << "this test needs strace";
  const Workplace place;
  const Finished run = place.run(
      "ASAN_OPTIONS=detect_leaks=0 strace --output=calls --trace-path=$PWD/o/.shoal-lock "
      "--inject=fcntl:error=ENOLCK shoal history x.csv --out o");
  EXPECT_EQ(run.status, 0);
  EXPECT_THAT(run.err, HasSubstr("cannot be locked (No locks available)"));
  EXPECT_TRUE(place.has("o/summary.json"));
}

TEST(Folders, FilesKeepTheirPermissions) {
  const Workplace place;
  place.must("umask 022; shoal run --replicates 10 --out o; chmod 600 o/*");
  for (const char* command : {"run --replicates 10 --out o", "run --replicates 20 --resume --out o",
                              "run --replicates 20 --overwrite --out o", "report o"}) {
    EXPECT_EQ(place.must(fmt::format("umask 022; shoal {} > /dev/null; stat -c %a o/* | sort -u", command)),
              "600\n")
        << command;
  }
}

TEST(Folders, LineEndsThatGitChangedAreNotEdits) {
  const Workplace place;
  place.must(
      "shoal run --replicates 10 --out o; sed -i 's/$/\\r/' o/*.{csv,json,toml,svg,html} o/.shoal-files\n"
      "cp -r o edited; shoal report o; shoal run --replicates 20 --resume --out o");
  EXPECT_FALSE(place.has("o/saved-1"));
  EXPECT_THAT(
      place.refusal("echo 1 >> edited/collapsed.csv; shoal run --replicates 20 --resume --out edited"),
      HasSubstr("collapsed.csv is there, and it has changed"));
}

TEST(Folders, FilesOfTwoResultsAreNotDrawnAsOne) {
  const Workplace place;
  place.must("shoal run --replicates 10 --out a; shoal run --replicates 10 --seed 2 --out b");
  for (const std::string name : {"summary.json", "figures.json"}) {
    EXPECT_THAT(place.refusal(fmt::format("rm -rf o; cp -r a o; cp b/{} o; shoal report o", name)),
                HasSubstr(name + " is not the file that .shoal-files lists"));
  }
  place.must("rm o/.shoal-files; shoal report o");
  EXPECT_THAT(place.run("cp b/curves.csv a; shoal report a").err, HasSubstr("another result: curves.csv"));
}

TEST(Folders, AFigureHoldsNoCharacterThatXmlForbids) {
  const Workplace place;
  place.must(
      "sed -i 's/synthetic 01/a\uFFFFb\uFFFEc/' x.csv; shoal run x.csv --per-stock --replicates 10 --out u");
  EXPECT_THAT(place.read("u/per-stock.svg"),
              AllOf(HasSubstr("a\uFFFDb\uFFFDc"), Not(HasSubstr("\uFFFF")), Not(HasSubstr("\uFFFE"))));
}

TEST(Folders, AnInputIsNeverReplacedByAnyPathOrLink) {
  const Workplace place;
  place.must(
      "mkdir u; cp x.csv u/stocks.csv; ln u/stocks.csv hard.csv; ln -s u/stocks.csv soft.csv; ln -s u v");
  const Contents before = place.contents("u");
  for (const char* command :
       {"regimes u/stocks.csv --out u", "stocks u/stocks.csv --out u", "stocks ./u/../u/stocks.csv --out u/",
        "stocks hard.csv --out u", "stocks soft.csv --out u", "stocks v/stocks.csv --out u",
        "stocks u/stocks.csv --out v", "stocks - --out u < u/stocks.csv"}) {
    EXPECT_THAT(place.refusal(fmt::format("shoal {}", command)),
                AllOf(HasSubstr("stocks.csv, which this command reads"), Not(HasSubstr("--overwrite"))));
    EXPECT_THAT(place.refusal(fmt::format("shoal {} --overwrite", command)), HasSubstr("this command reads"));
    EXPECT_EQ(place.contents("u"), before) << command;
  }
}

TEST(Folders, AnInputThatShoalWroteIsNeitherReplacedNorRemoved) {
  const Workplace place;
  place.must("shoal run x.csv --replicates 10 --out u; shoal risk --replicates 10 --shard 0/2 --out a");
  place.must("shoal risk --replicates 10 --shard 1/2 --out b");
  const Contents before = place.contents("u");
  for (const char* command :
       {"calibrate u/fits.csv", "run u/fits.csv", "run --config u/settings.toml --set max_attempts=1"}) {
    EXPECT_THAT(place.refusal(fmt::format("shoal {} --out u --overwrite", command)),
                HasSubstr("this command reads"));
    EXPECT_EQ(place.contents("u"), before) << command;
  }
  EXPECT_THAT(place.refusal("shoal merge a b --out a --overwrite"), HasSubstr("this command reads"));
}

TEST(Folders, AnInputUnderAnotherNameCanShareTheFolder) {
  const Workplace place;
  const std::string series = place.read("x.csv");
  place.must("shoal stocks x.csv --out .; shoal fit x.csv --out . --overwrite");
  EXPECT_EQ(place.read("x.csv"), series);
}

TEST(Folders, AFailedReplacementLeavesTheOldResult) {
  const Workplace place;
  place.must("shoal run --replicates 10 --out u");
  const Contents before = place.contents("u");
  EXPECT_THAT(place.refusal("shoal run --out u --overwrite --set max_attempts=1"), HasSubstr("attempt"));
  EXPECT_EQ(place.contents("u"), before);
}

TEST(Folders, EditedFilesAndTheUsersOwnAreMovedAside) {
  const Workplace place;
  place.must("shoal fit x.csv --out o; echo my note >> o/fits.csv");
  const std::string edited = place.read("o/fits.csv");
  EXPECT_THAT(place.refusal("shoal fit x.csv --out o"), HasSubstr("fits.csv is there, and it has changed"));

  place.must("printf mine > o/stocks.csv");
  EXPECT_THAT(place.run("shoal stocks x.csv --out o --overwrite").err, HasSubstr("moved aside to o/saved-1"));
  const Contents saved{{"fits.csv", edited}, {"stocks.csv", "mine"}};
  EXPECT_EQ(place.contents("o/saved-1"), saved);
  EXPECT_FALSE(place.has("o/fits.csv"));

  place.must("printf again > o/report.html; shoal report o");
  EXPECT_EQ(place.read("o/saved-2/report.html"), "again");
  EXPECT_EQ(place.contents("o/saved-1"), saved);
}

TEST(Folders, AFileNamedByAForeignSummaryOrManifestIsNotDestroyed) {
  const Workplace place;
  place.must("shoal fit x.csv --out o; printf thesis > o/thesis.tex; printf outside > outside.txt");
  Json summary = json_file(place / "o/summary.json");
  summary["run"]["files"] = {"thesis.tex", "../outside.txt", place / "outside.txt"};
  std::ignore = place.write("o/summary.json", summary.dump());
  std::ignore = place.write("o/.shoal-files", "thesis.tex\n../outside.txt\n");
  place.must("shoal stocks x.csv --out o --overwrite");
  EXPECT_EQ(place.read("o/saved-1/thesis.tex"), "thesis");
  EXPECT_EQ(place.read("outside.txt"), "outside");

  place.must(
      R"(mkdir p; echo '{"run": {"files": ["thesis.tex"]}}' > p/summary.json; printf thesis > p/thesis.tex)");
  place.must("shoal stocks x.csv --out p --overwrite");
  EXPECT_THAT(place.read("p/saved-1/summary.json"), HasSubstr("thesis.tex"));
  EXPECT_EQ(place.must("find p -name thesis.tex -exec cat {} +"), "thesis");
}

TEST(Folders, NothingOutsideIsTouchedThroughALink) {
  const Workplace place;
  place.must(
      "mkdir o elsewhere; printf outside > elsewhere/a; ln -s ../elsewhere/a o/report.html\n"
      "ln elsewhere/a o/rules.csv; ln -s ../elsewhere/absent o/checkpoint.shoal; ln -s ../elsewhere "
      "o/saved-1");
  place.must("shoal risk --replicates 10 --out o --overwrite");
  const Contents outside{{"a", "outside"}};
  EXPECT_EQ(place.contents("elsewhere"), outside);
  EXPECT_EQ(place.must("cat o/saved-*/report.html"), "outside");

  place.must("mkdir p; ln -s ../elsewhere p/.shoal-work");
  EXPECT_THAT(place.refusal("shoal risk --replicates 10 --out p --overwrite"), HasSubstr("Move it away"));
  EXPECT_EQ(place.contents("elsewhere"), outside);
}

TEST(Folders, AClashIsFoundBeforeTheWorkStarts) {
  const Workplace place;
  for (const auto& [job, name] : Contents{{"run --replicates 4e9", "report.html"},
                                          {"sweep choices --replicates 1e8", "points.csv"},
                                          {"risk --replicates 4e9", "catch-against-risk.svg"},
                                          {"regimes x.csv --replicates 1e6", "models.csv"}}) {
    place.must(fmt::format("rm -rf o; mkdir o; printf mine > o/{}", name));
    EXPECT_THAT(place.refusal(fmt::format("timeout 120 shoal {} --out o", job)),
                HasSubstr(name + " is there"));
    EXPECT_EQ(place.contents("o"), (Contents{{name, "mine"}}));
  }
}

TEST(Folders, TheResultIsStoredThoughNoOneReadsTheOutput) {
  const Workplace place;
  // A pipe whose reader has already gone.
  const std::string closed_pipe = "exec 3> >(true); wait $!\n";
  EXPECT_THAT(place.refusal(closed_pipe + "shoal classify x.csv --json --quiet --out p >&3", 141), IsEmpty());
  EXPECT_EQ(place.run(closed_pipe + "shoal run --replicates 50 --out q >&3 2>&3").status, 141);
  EXPECT_EQ(place.run("shoal run --replicates 50 --out r >&- 2>&-").status, 1);
  EXPECT_EQ(json_file(place / "p/summary.json")["command"], "classify");
  for (const std::string folder : {"q", "r"}) {
    EXPECT_EQ(json_file(place / folder + "/summary.json")["replicates"], 50);
    EXPECT_TRUE(place.has(folder + "/report.html"));
  }
}

TEST(Folders, AnEmptyNameIsRefused) {
  for (const char* command : {"run --out ''", "run --shard ''", "run --config ''", "fit ''", "report ''"})
    EXPECT_THAT(refusal(command), HasSubstr("empty")) << command;
}

}  // namespace
}  // namespace shoal::test
