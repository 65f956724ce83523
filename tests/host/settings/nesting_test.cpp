// The limits on nesting, at their edge and far past it.
#include "host/core/json.hpp"
#include "host/core/limits.hpp"
#include "host/engine/cbor.hpp"
#include "host/settings/toml.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

constexpr int far_too_deep = 200'000;

std::string repeated(std::string_view text, int times) {
  std::string all;
  for (int i = 0; i < times; ++i) all += text;
  return all;
}

/// One TOML document for each way of nesting a value `levels` deep.
Names toml_of_depth(int levels) {
  return {repeated("a.", levels - 1) + "a = 1.5",
          repeated("'a' . ", levels - 1) + "\"a\" = 1.5",
          "[" + repeated("a.", levels - 2) + "a]\nb = 1.5",
          "[[" + repeated("a.", levels - 3) + "a]]\nb = 1.5",
          "a = " + repeated("[", levels - 1) + "1.5, 2.5" + repeated("]", levels - 1),
          "a = " + repeated("{ b = 1.5, a = ", levels - 1) + "1.5" + repeated("}", levels - 1),
          "a = [\"\"\"x\"\"\"\", '\\', { " + repeated("a.", levels - 3) + "a = 1 }]"};
}

TEST(Nesting, TomlIsReadUpToItsLimitAndRefusedByLinePastIt) {
  for (const std::string& text : toml_of_depth(limits::toml_depth))
    EXPECT_THAT(parse_toml(text, "a.toml"), Not(IsEmpty())) << text;
  for (const int levels : {limits::toml_depth + 1, 200}) {
    for (const std::string& text : toml_of_depth(levels)) {
      EXPECT_THAT(error_of([&] { parse_toml("seed = 1\n" + text, "a.toml"); }),
                  ::testing::ContainsRegex("a.toml, line [23]: .* limit of 16 levels"));
    }
  }
  EXPECT_THAT(error_of([] { Config().set("seed=" + repeated("[", 20) + repeated("]", 20)); }),
              HasSubstr("limit of 16"));
}

TEST(Nesting, NoDepthOfTomlOverflowsTheStack) {
  for (const int levels : {limits::toml_dots - 1, 14'000, far_too_deep}) {
    Names texts = toml_of_depth(levels);
    texts.push_back(repeated("1.", levels) + "1 = 1");
    texts.push_back("a = " + repeated("[{ " + repeated("a.", levels / 100) + "a = [\n", 80) +
                    repeated("]}]", 80));
    for (const std::string& text : texts) {
      EXPECT_THAT(
          error_of([&] { parse_toml(text, "a.toml"); }),
          ::testing::ContainsRegex("^a.toml.*(limit of 16 levels|limit of 4,000 dots|nested value depth)"));
    }
  }
  EXPECT_THAT(error_of([] { Config().set("seed=" + repeated("[", far_too_deep)); }),
              HasSubstr("not allowed"));
  EXPECT_THAT(error_of([] { Config().set("seed={" + repeated("a.", far_too_deep) + "a=1}"); }),
              HasSubstr("limit of"));
}

TEST(Nesting, PunctuationInTomlTextsCommentsAndNumbersIsNotCounted) {
  const std::string marks = repeated("[{.", 50);
  const std::string text = fmt::format("# {0}\na = \"\\\"{0}\"\nb = '''\n{0}'''\nc = [{1}]\n'{0}' = 1\n",
                                       marks, repeated("[0.5, 1.5],\n", limits::toml_dots));
  EXPECT_EQ(parse_toml(text, "a.toml").size(), 4);
}

TEST(Nesting, ALongConfigOfOrdinaryKeysAndValuesIsRead) {
  std::string text;
  for (int i = 0; i <= limits::toml_dots; ++i)
    text += fmt::format("# Stock {0}. See the notes.\nrate.s{0} = 0.25\nfile.s{0} = \"s{0}.csv\"\n", i);
  EXPECT_EQ(parse_toml(text, "a.toml").size(), 2 * (limits::toml_dots + 1));
}

TEST(Nesting, ResultsAndCheckpointsAreReadUpToTheirLimitAndRefusedPastIt) {
  const auto json = [](int levels) { return parse_json(repeated("[", levels) + repeated("]", levels), "f"); };
  const auto cbor = [](int levels) { return from_cbor(repeated("\x81", levels) + '\0', "f"); };
  EXPECT_TRUE(json(limits::stored_depth).is_list());
  EXPECT_TRUE(cbor(limits::stored_depth).is_list());
  for (const int levels : {limits::stored_depth + 1, far_too_deep}) {
    EXPECT_THAT(error_of([&] { json(levels); }), HasSubstr("f: it nests deeper than the limit of 64"));
    EXPECT_THAT(error_of([&] { cbor(levels); }), HasSubstr("f: it nests deeper than the limit of 64"));
  }
}

TEST(Nesting, CborStringsWithoutALengthAreRefused) {
  for (const char* open_string : {"\x5F", "\x7F"})
    EXPECT_TRUE(from_cbor(repeated(open_string, far_too_deep), "f").is_none());
  const std::string text = repeated("\x7F", 300);
  EXPECT_EQ(from_cbor(to_cbor(text), "f"), Value(text));
}

}  // namespace
}  // namespace shoal::test
