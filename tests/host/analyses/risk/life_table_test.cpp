#include "shoal/life_table.hpp"

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

constexpr const char* life_table_header = "age,weight,maturity,selectivity,mortality\n";

LifeTable life_table_from(const std::string& text, const ReadOptions& options = {}) {
  const Scratch scratch;
  return read_life_table(scratch.write("ages.csv", text), options);
}

TEST(LifeTable, AFileAsUsersSaveItReadsLikeACleanOne) {
  const std::string clean = all_fields(
      life_table_from(life_table_header + std::string("0,0,0,0.1,0.9\n1,2.5,0.5,1,0.4\n2,4,1,1,0.4\n")).ages);
  for (const char* text : {"\xEF\xBB\xBFSprat, 2024\r\nAge;Weight (g);Mat "
                           "(%);Sel;M\r\n0;0;0;0,1;0,9\r\n1;2,5;50;1;0,4\r\n2+;4;100;1;0,4\r\n",
                           "\"\",\"age\",\"stock.wt\",\"mat\",\"sel\",\"m\"\n\"1\",2,4,1,1,0.4\n\"2\",1,2.5,"
                           "0.5,1,0.4\n\"3\",0,0,0,0.1,0.9\n",
                           "age\tweight_kg\tmaturity\tselectivity\tnatural "
                           "mortality\n0\t0\t0%\t10%\t0.9\n1\t2.5\t50%\t100%\t0.4\n2 +\t4\t100%\t100%\t0.4\n"
                           "Source: invented\n"})
    EXPECT_EQ(all_fields(life_table_from(text).ages), clean) << text;
  const Table frame{{{"a", std::vector{0.0, 1.0, 2.0}},
                     {"weight", std::vector{0.0, 2.5, 4.0}},
                     {"maturity", std::vector{0.0, 0.5, 1.0}},
                     {"selectivity", std::vector{0.1, 1.0, 1.0}},
                     {"mortality", std::vector{0.9, 0.4, 0.4}}}};
  EXPECT_EQ(all_fields(read_life_table(frame, {.columns = {"age=a"}}).ages), clean);
}

TEST(LifeTable, AFaultIsNamedWithItsLineAndItsRemedy) {
  for (const auto& [rows, place, remedy] : std::vector<std::array<const char*, 3>>{
           {"1,1,0,1,0.4\n3,2,1,1,0.4\n", R"(line 3, column "age": "3")", "Add a row for age 2"},
           {"1,1,0,1,0.4\n1,2,1,1,0.4\n", R"(line 3, column "age")", "one row for each age"},
           {"1,1,0,1,0.4\n1.5,2,1,1,0.4\n", R"(line 3, column "age": "1.5")", "whole years"},
           {"1+,1,0,1,0.4\n2,2,1,1,0.4\n", R"(line 2, column "age": "1+")", "older ages follow"},
           {"1,1,0,1,0.4\n", "line 2", "at least two"},
           {"1,1,0,1,0.4\n+gp,2,1,1,0.4\n", "line 3", "as in 10+"},
           {"1,1,1.2,1,0.4\n2,2,1,1,0.4\n", R"(line 2, column "maturity": "1.2")", "from 0 to 1"},
           {"1,1,0,1,0.4\n2,,1,1,0.4\n", R"(line 3, column "weight")", "a value for every age"},
           {"1,1,0,1,0.4\n2,0,1,1,0.4\n", R"(line 3, column "weight")", "mean weight"},
           {"1,1,0,-1,0.4\n2,2,1,1,0.4\n", R"(line 2, column "selectivity": "-1")", "0 or more"},
           {"1,1,0,0,0.4\n2,2,1,0,0.4\n", R"(column "selectivity")", "above 0"},
           {"1,1,0,1,0.4\n2,2,0,1,0.4\n", R"(column "maturity")", "above 0"},
           {"1,1,0,1,40\n2,2,1,1,40\n", R"(line 2, column "mortality": "40")", "instantaneous rate"},
           {"1,1,0,1,0.4\n2,2,1,1,0\n", R"(line 3, column "mortality")", "above 0"},
           {"1,1,0,1,0.4\n2,heavy,1,1,0.4\n", R"(line 3, column "weight": "heavy")", "number"}}) {
    const std::string text = life_table_header + std::string(rows);
    EXPECT_THAT(error_of([&] { life_table_from(text); }),
                AllOf(HasSubstr("ages.csv"), HasSubstr(place), HasSubstr(remedy)))
        << text;
  }
  EXPECT_THAT(
      error_of([] { life_table_from("age,weight,ogive,selectivity,mortality\n1,1,0,1,0.4\n"); }),
      AllOf(HasSubstr("line 1"), HasSubstr("no column of maturity"), HasSubstr("--column maturity=NAME")));
  EXPECT_THAT(error_of([] { life_table_from("class,weight,maturity,selectivity,mortality\n1,1,0,1,0.4\n"); }),
              HasSubstr("--column age=NAME"));
}

TEST(LifeTable, AColumnIsNeverTakenForWhatItsHeadingSaysItIsNot) {
  const auto refusal_of = [](const std::string& header, const ReadOptions& options = {}) {
    return error_of([&] { life_table_from(header + "\n1,1,0.2,1,0.4\n2,2,1,1,0.4\n", options); });
  };
  EXPECT_THAT(refusal_of("age,w,m,sel,Z", {.columns = {"maturity=m"}}), HasSubstr("no column of mortality"));
  EXPECT_THAT(refusal_of("age,w,mat,sel,M (per quarter)"), HasSubstr("rate per year"));
  EXPECT_THAT(refusal_of("age,w,mat,sel,mortality (%)"), HasSubstr("rate per year"));
  EXPECT_THAT(refusal_of("age (months),w,mat,sel,M"), HasSubstr("not in years"));
  EXPECT_THAT(refusal_of("age,0,1,2,3"), HasSubstr("Transpose"));
  const Scratch scratch;
  EXPECT_THAT(
      error_of([&] { read_recruitment(scratch.write("r.csv", "year,recruitment (log)\n2000,9.1\n")); }),
      HasSubstr("not a number of recruits"));
}

TEST(LifeTable, TheHeadingsGiveTheUnitsOfTheNumbersAndUnusedColumnsAreNamed) {
  const auto read = [](const std::string& headings) {
    return life_table_from("age,maturity,selectivity,mortality," + headings +
                           "\n1,0,1,0.4,1,70\n2,1,1,0.4,2,30\n");
  };
  EXPECT_DOUBLE_EQ(read("weight (g),numbers (millions)").tonnes_per_unit, 1);
  EXPECT_DOUBLE_EQ(read("weight_kg,N (thousands of fish)").tonnes_per_unit, 1);
  EXPECT_DOUBLE_EQ(read("weight_kg,numbers_thousands").tonnes_per_unit, 1);
  EXPECT_DOUBLE_EQ(read("weight (kg),numbers ('000)").tonnes_per_unit, 1);
  EXPECT_DOUBLE_EQ(read("weight (kg),numbers").tonnes_per_unit, 1e-3);
  EXPECT_DOUBLE_EQ(read("weight (kg/fish),numbers (10^6)").tonnes_per_unit, 1000);
  EXPECT_FALSE(present(read("weight (g),numbers (%)").tonnes_per_unit));
  EXPECT_FALSE(present(read("weight,numbers").tonnes_per_unit));
  EXPECT_FALSE(present(read("weight (kg),numbers (relative)").tonnes_per_unit));
  EXPECT_THAT(read("weight,N2024").source.warnings, ElementsAre(HasSubstr("no use of N2024")));
}

TEST(LifeTable, ASeriesOfRecruitmentIsUnbrokenAndPositive) {
  const Scratch scratch;
  const auto read = [&](const std::string& rows) {
    return read_recruitment(scratch.write("r.csv", "Year,SSB,Recruits (millions)\n" + rows)).recruits;
  };
  EXPECT_THAT(read("2003,1,\n2002,1,7\n2001,1,5\n2000,1,NA\n"), ElementsAre(5, 7));
  EXPECT_THAT(error_of([&] { read("2000,1,5\n2001,1,\n2002,1,7\n"); }),
              AllOf(HasSubstr("line 4"), HasSubstr("2001 has no")));
  EXPECT_THAT(error_of([&] { read("2000,1,5\n2001,1,0\n"); }),
              AllOf(HasSubstr("line 3"), HasSubstr("above 0")));
  EXPECT_THAT(error_of([&] { read("2000,1,5\n2000,1,6\n"); }), HasSubstr("one stock"));
}

}  // namespace
}  // namespace shoal::test
