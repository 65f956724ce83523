// What the terminal shows.
#include <sstream>

#include "host/cli/parser.hpp"
#include "tests/support/every_command.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

void expect_to_fit(const std::string& text, std::size_t width) {
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("  shoal ")) continue;  // An example is left whole, to be copied.
    EXPECT_LE(display_width(line), width) << line;
  }
}

TEST(Terminal, EveryResultFitsItsWidth) {
  for (const std::string& job : every_command()) {
    if (job.starts_with("fit")) continue;  // Off a terminal it writes CSV.
    for (const int width : {50, 80}) {
      const Finished finished = shell(fmt::format("COLUMNS={} shoal {}", width, job));
      EXPECT_EQ(finished.status, 0) << job << finished.err;
      expect_to_fit(finished.out, width);
    }
  }
}

TEST(Terminal, EveryHelpFitsItsWidth) {
  expect_to_fit(shell("COLUMNS=80 shoal --help; shoal settings").out, 80);
  for (const Command& command : commands())
    expect_to_fit(shell("COLUMNS=80 shoal " + command.name + " --help").out, 80);
}

TEST(Terminal, AWideOneGetsTheColumnsThatANarrowOneDrops) {
  EXPECT_THAT(shell("COLUMNS=140 shoal run --replicates 30").out, HasSubstr("standard error of P"));
  EXPECT_THAT(shell("COLUMNS=60 shoal run --replicates 30").out, Not(HasSubstr("error")));
}

TEST(Usage, ASlipGetsASuggestionAndAStrayWordNone) {
  EXPECT_THAT(refusal("run --replicate 10"),
              HasSubstr("no option --replicate. Did you mean \"--replicates\"?"));
  EXPECT_THAT(refusal("fit --preste=script"), HasSubstr("Did you mean \"--preset\"?"));
  EXPECT_THAT(refusal("data-poor catchmsy"), HasSubstr("Did you mean \"data-poor catch-msy\"?"));
  EXPECT_THAT(refusal("xyzzy"), Not(HasSubstr("Did you mean")));
  EXPECT_EQ(shell("shoal help").out, shell("shoal --help").out);
  EXPECT_EQ(shell("shoal help risk").out, shell("shoal risk --help").out);
  for (const std::string& plan : {example("series"), std::string("nuls"), std::string()})
    EXPECT_THAT(refusal("sweep " + plan), HasSubstr("nulls, choices, collapse-map, hypercube")) << plan;
}

}  // namespace
}  // namespace shoal::test
