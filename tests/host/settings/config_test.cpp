#include "host/settings/config.hpp"

#include "host/core/files.hpp"
#include "host/report/settings_text.hpp"
#include "host/settings/schema.hpp"
#include "host/settings/toml.hpp"
#include "shoal/risk.hpp"
#include "shoal/run.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Config, MistakesSayWhereAndWhatToWrite) {
  const Scratch scratch;
  const auto load_error = [&](const std::string& content) {
    return error_of([&] { Config().load(scratch.write("a.toml", content)); });
  };
  EXPECT_THAT(load_error("seed = 1\ntreshold = 0.2\n"),
              AllOf(HasSubstr("a.toml, line 2"), HasSubstr("Did you mean \"threshold\"")));
  EXPECT_THAT(load_error("cv = [0, 1]\n"), HasSubstr("Did you mean \"filter.cv\""));
  EXPECT_THAT(load_error("years = 4096\n"), HasSubstr("at least 32 and at most 2048"));
  EXPECT_THAT(load_error("years = 100.5\n"), HasSubstr("whole number"));
  EXPECT_THAT(load_error("filter.cv = [1, 0.5]\n"), HasSubstr("low below high"));
  EXPECT_THAT(load_error("threshold = nan\n"), HasSubstr("not allowed"));
  EXPECT_THAT(load_error("model = \"other\"\n"), HasSubstr("growth, production"));
  EXPECT_THAT(load_error("\nyears 200\n"), HasSubstr("line 2"));
  EXPECT_THAT(load_error("format_version = 2\n"), HasSubstr("newer shoal"));
}

TEST(Config, ALetterBeyondAsciiOutsideQuotesIsNotTakenForASpace) {
  for (const std::string letter : {"é", "¾", "Ж", "あ", "ﻻ"}) {
    EXPECT_THAT(error_of([&] { parse_toml(letter + "seed = 1\n", "a.toml"); }), HasSubstr("not valid TOML"));
    EXPECT_EQ(parse_toml_value("1" + letter, "--set"), "1" + letter);
    EXPECT_EQ(parse_toml_value("\"\"\"\\\n" + letter + "\"\"\"", "--set"), letter);
  }
}

TEST(Config, PunctuationWhereAKeyOrAValueBelongsIsAnError) {
  for (const std::string text :
       {"[=]", "[[.]]", "[\x02]", "years = [}", "years = {a = ]}", "years = [1, }]"}) {
    EXPECT_THAT(error_of([&] { parse_toml(text + "\n", "a.toml"); }),
                HasSubstr("line 1: this is not valid TOML"));
  }
}

TEST(Config, EverySettingIsDocumentedAndSurvivesBeingWritten) {
  const std::string listed = settings_listing();
  Names keys;
  for (const KnownSetting& known : known_settings()) {
    keys.emplace_back(known.setting.key);
    if (keys.back() == "preset") continue;  // The listing is of one preset, and does not choose it.
    EXPECT_THAT(listed, HasSubstr(keys.back() + " = "));
  }
  const Scratch scratch;
  const auto read_back = [&](const std::string& toml) {
    Config config;
    config.load(scratch.write("a.toml", toml));
    return Value(values_of(config, keys));
  };
  const Record script = values_of(Config("script"), keys);
  EXPECT_EQ(read_back(settings_toml(script)), Value(script));
  EXPECT_EQ(read_back(listed), Value(values_of(Config(), keys)));
}

TEST(Config, TheStructsOwnDefaultsAreThePresets) {
  const auto values = [](const auto& settings) { return Value(SettingList(settings).values()); };
  EXPECT_EQ(values(RunSettings()), values(settings_from<RunSettings>(Config("paper"))));
  EXPECT_EQ(values(RiskSettings()), values(settings_from<RiskSettings>(Config("production"))));
}

TEST(Config, TheInstalledFileOfDefaultsIsCurrent) {
  EXPECT_THAT(settings_listing(), ::testing::StartsWith(read_bytes(source_path("configs/defaults.toml"))))
      << "copy the lines that changed from `shoal settings`";
}

}  // namespace
}  // namespace shoal::test
