// Every option that an error offers is pasted into a shell, and has to work on that file.
#include <regex>

#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

/// Each run of consecutive options in the message, except those with a placeholder such as NAME.
Names remedies_in(const std::string& message) {
  const std::string value = R"((?:(?:'[^']*'|\\')+|[^\s']*[^\s'.,;]))";
  const std::string option =
      "--(?:sum-over|column|where|missing|exclude|stock-columns|stock|assessment|decimal)[ =]" + value;
  const std::regex run(option + "(?: " + option + ")*");
  Names remedies;
  for (auto found = std::sregex_iterator(message.begin(), message.end(), run);
       found != std::sregex_iterator(); ++found) {
    if (!found->str().ends_with("NAME")) remedies.push_back(found->str());
  }
  return remedies;
}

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
      {"year,model,ssb,catch\n1990,base,50,5\n1990,low M,40,5\n", {5, 5, 5}},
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
