#include "host/core/files.hpp"
#include "host/input/toml.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Config, LaterWinsFromPresetToFileToSetToFlag) {
  const Scratch scratch;
  const std::string file =
      scratch.write("a.toml", "years = 120\nthreshold = 0.3\nreplicates = 7\n[filter]\ncv = [0.2, inf]\n");
  const Json config =
      shoal_json("run --replicates 1e1 --set replicates=8 --set threshold=0.4 --preset script --config " +
                 file)["config"];
  EXPECT_EQ(config["synthesis"], "mirrored");
  EXPECT_EQ(config["years"], 120);
  EXPECT_EQ(config["filter"]["cv"], Json({0.2, "inf"}));
  EXPECT_EQ(config["threshold"], 0.4);
  EXPECT_EQ(config["replicates"], 10);
}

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

TEST(Config, EverySettingIsDocumentedAndSurvivesBeingWritten) {
  const std::string listed = shell("shoal settings").out;
  for (const Setting& setting : settings()) {
    if (setting.key != "preset") {
      EXPECT_THAT(listed, HasSubstr(setting.key + " = "));
    }
  }
  const Scratch scratch;
  const Json flat = flat_settings(Config("script"), Scope::all);
  Config again;
  again.load(scratch.write("all.toml", settings_toml(flat)));
  EXPECT_EQ(flat_settings(again, Scope::all), flat);
  Config from_listing;
  from_listing.load(scratch.write("listed.toml", listed));
  EXPECT_EQ(flat_settings(from_listing, Scope::all), flat_settings(Config(), Scope::all));
}

}  // namespace
}  // namespace shoal::test
