// Every option that an error offers is pasted into a shell, and has to work on that file.
#include "tests/support/remedies.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

struct Refused {
  std::string table;
  std::vector<double> mean_catches;  ///< the first stock's mean catch after each remedy
};

TEST(Remedies, EachOneThatIsOfferedReadsTheFile) {
  const std::vector<Refused> cases{
      {"Year,Sea bream,Pike's,Total (t)\n1990,1,2,3\n", {3, missing, missing, 2, missing}},
      {"Jahr,catch\n1990,5\n", {5}},
      {"year,month,catch\n1990,1,5\n1990,2,6\n", {11}},
      {"year,month,biomass,catch\n1990,1,50,5\n1990,2,40,6\n", {11}},
      {"year,month,biomass\n1990,1,50\n1990,2,40\n", {missing}},
      {"date,catch\n1990-01-01,5\n1990-02-01,6\n", {11}},
      {"year,catch\n1990,5\n1990,6\n", {11}},
      {"year,Fishing area,catch\n1990,North Sea,5\n1990,West,6\n", {11, 5, 5}},
      {"stock,year,month,gear,effort,catch\na,1990,1,net,7,1\na,1990,2,net,8,2\nb,1990,1,net,9,4\nb,1990,1,"
       "line,6,8\n",
       {3}},
      {"year,model,ssb,catch\n1990,base,50,5\n1990,low M,40,5\n", {5, 5}},
      {"year,fleet,cpue\n1990,1,5\n1990,2,6\n", {missing, missing}},
      {"stock,year,catch\nIt's a,1990,-9\nIt's a,1991,1\nb,1990,2\n", {1, 2}},
      {"year,catch\n1990,ca. 7\n1991,1\n", {1}},
      {"year,catch\n-999,7\n1991,1\n", {1}},
      {"year;catch\n1990;1.234\n", {1.234, 1234}},
      {"year,Catch (US),Catch (CA)\n1990,1,2\n", {1, 2}},
      {"River,1990,1991\nEel,1,3\nMad,5,7\n", {2, missing, 2}},
      {"Quantity,Fleet,1990,1991\nCatch,net,1,3\nCatch,line,5,7\n", {8, 6, 2}},
      {"year,variable,value\n1990,taken,4\n", {4, missing}}};
  const Scratch scratch;
  for (const auto& [table, mean_catches] : cases) {
    const std::string command = "stocks " + scratch.write("table.csv", table);
    const std::string message = refusal(command);
    std::vector<double> found;
    for (const std::string& remedy : remedies_in(message)) {
      const Finished followed = shell(fmt::format("shoal {} {} --json", command, remedy));
      ASSERT_EQ(followed.status, 0) << message << remedy << "\n" << followed.err;
      found.push_back(number(Json::parse(followed.out)["stocks"][0]["mean_catch"]));
    }
    EXPECT_THAT(found, values_are(mean_catches)) << message;
  }
}

struct Means {
  double mean_biomass = missing;
  double mean_catch = missing;
};

TEST(Remedies, TheLikeliestComesFirstAndEachGivesTheRightValues) {
  const std::vector<std::pair<std::string, std::vector<Means>>> cases{
      // Rival runs are never added up.
      {"scenario,year,biomass,catch\nbase,1990,50,5\nlow M,1990,40,6\n", {{50, 5}, {40, 6}}},
      {"case,year,biomass\nlow,1990,40\nbase,1990,50\n", {{50}, {50}}},
      {"Model run,year,catch\n1,1990,5\n2,1990,60\n", {{missing, 5}, {missing, 60}}},
      {"state,year,catch\nbase,1990,5\nhigh,1990,60\n", {{missing, 5}, {missing, 60}}},
      {"run,fleet,year,catch\na,net,1990,5\na,line,1990,1\nb,net,1990,7\nb,line,1990,2\n",
       {{missing, 6}, {missing, 9}}},
      {"slot,year,iter,data\nstock,1990,1,50\nstock,1990,2,40\ncatch,1990,1,5\ncatch,1990,2,6\n",
       {{50, 5}, {40, 6}}},
      // A column of unknown kind holds estimates if each row has its own biomass, and otherwise parts.
      {"lab,year,biomass,catch\nx,1990,50,5\ny,1990,40,9\n", {{40, 9}, {50, 5}, {50, 5}, {missing, 14}}},
      {"boat,year,biomass,catch\nx,1990,50,5\ny,1990,50,6\n", {{50, 11}, {50, 6}, {50, 5}, {50, 5}}},
      // The words of an unknown name say what it holds.
      {"Year,Exploitable biomass\n1990,50\n", {{50}}},
      {"Year,Effort,Mature female mass\n1990,7,50\n", {{50}}},
      {"Year,Reported catch,Fishable biomass\n1990,5,50\n", {{50, 5}}},
      {"Year,Trawl catch,Line catch\n1990,5,1\n", {{missing, 6}, {missing, 1}}},
      {"year,variable,value\n1990,effort,7\n1990,vulnerable biomass,50\n", {{50}}},
      {"Year,1990,1991\nEffort,7,7\nExploitable biomass,40,60\n", {{50}}},
      {"model1,Label,Yr\n99,SSB_Virgin,1989\n50,SSB_1990,1990\n", {{50}}},
      {"Biomass by river\nYear,Eel,Mad\n1990,50,40\n", {{50}, {50}}}};
  const Scratch scratch;
  for (const auto& [table, readings] : cases) {
    const std::string command = "stocks " + scratch.write("table.csv", table);
    const std::string message = refusal(command);
    const Names remedies = remedies_in(message);
    ASSERT_EQ(remedies.size(), readings.size()) << message;
    for (std::size_t i = 0; i < remedies.size(); ++i) {
      const Json stock = shoal_json(joined({command, remedies[i]}, " "))["stocks"][0];
      EXPECT_THAT((std::vector{number(stock["mean_biomass"]), number(stock["mean_catch"])}),
                  values_are({readings[i].mean_biomass, readings[i].mean_catch}))
          << message << remedies[i];
    }
  }
}

TEST(Remedies, ThoseOfWarningsWorkToo) {
  const std::vector<std::tuple<std::string, std::string, Means>> cases{
      {"year,catch,Exploitable biomass\n1990,5,50\n", "total", {50, 5}},
      {"year,variable,value\n1990,catch,5\n1990,fishable biomass,50\n", "total", {50, 5}},
      {"year,stock,catch\n1990,40,5\n1991,50,5\n1992,60,5\n", "spawning", {50, 5}},
      {"Species,Country,1990,1991\nCod,XA,40,60\n", "total", {50}},
      {"species,country,area,year,value\nCod,XA,27,1990,50\n", "total", {50}}};
  const Scratch scratch;
  for (const auto& [table, kind, reading] : cases) {
    const std::string command = "stocks " + scratch.write("table.csv", table);
    const Names remedies = remedies_in(shell("shoal " + command).err);
    ASSERT_EQ(remedies.size(), 1) << table;
    const Json stock = shoal_json(joined({command, remedies[0]}, " "))["stocks"][0];
    EXPECT_EQ(stock["biomass_kind"], kind) << table;
    EXPECT_THAT((std::vector{number(stock["mean_biomass"]), number(stock["mean_catch"])}),
                values_are({reading.mean_biomass, reading.mean_catch}));
  }
}

TEST(Remedies, EachConversionInRGivesAFileThatReads) {
  if (shell("Rscript -e 'library(jsonlite)'").status != 0) GTEST_SKIP() << "this test needs R and jsonlite";
  const std::string frame = "data.frame(year = 1990:1991, biomass = c(40, 60))";
  const Scratch scratch;
  const std::string in_folder = fmt::format("cd {}; ", scratch.path.string());
  for (const std::string& saving :
       {fmt::format("saveRDS({}, \"x\")", frame), fmt::format("d <- {}; save(d, file = \"x\")", frame),
        fmt::format("dput({}, \"x\")", frame), fmt::format("jsonlite::write_json({}, \"x\")", frame),
        std::string(
            R"(dput(list(info = list(), t.series = data.frame(year = 1990:1991, B = c(40, 60))), "x"))"),
        std::string(R"r(cat("inp <- list(obsI = c(4, 6) * 10, timeI = seq(1990, 1991))", file = "x"))r")}) {
    ASSERT_EQ(shell(fmt::format("{}rm -f *; Rscript -e '{}'", in_folder, saving)).status, 0) << saving;
    const std::string message = shell(in_folder + "shoal stocks x").err;
    std::smatch code;
    ASSERT_TRUE(std::regex_search(message, code, std::regex(R"(write\.csv\(.*FALSE\)|dput\(.*txt"\))")))
        << message;
    const bool is_script = code.str().starts_with("dput");
    const Finished read = shell(fmt::format("{}Rscript -e '{}{}' && rm x && shoal stocks * --json", in_folder,
                                            is_script ? R"(source("x"); )" : "", code.str()));
    ASSERT_EQ(read.status, 0) << message << read.err;
    EXPECT_EQ(Json::parse(read.out)["stocks"][0]["mean_biomass"], 50) << saving;
  }
}

TEST(Remedies, TheCatchCurveTakesTheFlagsThatItOffers) {
  const Scratch scratch;
  const std::string command = fmt::format(
      "data-poor catch-curve {} --set life.growth=0.3 --set life.max_length=30cm --set "
      "catch_curve.class_width=1cm",
      scratch.write("lengths.csv", "length_cm,seen\n11,90\n12,50\n13,20\n14,7\n"));
  std::vector<double> fish;
  for (const std::string& remedy : remedies_in(refusal(command)))
    fish.push_back(sum(numbers(shoal_json(joined({command, remedy}, " "))["classes"], "count")));
  EXPECT_THAT(fish, ElementsAre(167, 4));
}

}  // namespace
}  // namespace shoal::test
