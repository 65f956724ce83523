// Tables of lengths and of fish, in the shapes that people keep them.
#include "tests/support/reading.hpp"
#include "shoal/growth.hpp"
#include "shoal/life_history.hpp"

namespace shoal::test {
namespace {

Lengths read_length_table(const std::string& table) {
  const Scratch scratch;
  LifeHistorySettings settings;
  settings.length_unit = LengthUnit::cm;
  return read_lengths(scratch.write("lengths.csv", table), settings);
}

TEST(LengthTables, ClassesMayRunAcross) {
  for (const std::string header : {"year,11,13,15,17", ",X11,X13,X15,X17", "haul,110 mm,130 mm,150 mm,170 mm",
                                   "Length (cm),10-12,12-14,14-16,16+"}) {
    const std::vector<LengthClass> classes =
        read_length_table(header + "\n2016,1,2,3,\n2017,10,20,30,40\nTotal,11,22,33,40\n").classes;
    ASSERT_EQ(classes.size(), 4) << header;
    for (std::size_t i = 0; i < classes.size(); ++i) {
      const auto& [lower, upper, count] = classes[i];
      EXPECT_THAT((std::vector{lower, upper, count}),
                  values_are({100.0 + 20 * i, 120.0 + 20 * i, i < 3 ? 11.0 * (i + 1) : 40}))
          << header;
    }
  }
}

TEST(LengthTables, PooledSpeciesOrStocksAreNamed) {
  EXPECT_THAT(read_length_table("Stock,midlength,count\nnorth,11,5\nsouth,13,6\n").source.warnings,
              has_text("(north, south)"));
  EXPECT_THAT(read_length_table("species_code,11,13,15,17\nHER,1,2,3,4\nSPR,1,2,3,4\n").source.warnings,
              has_text("(HER, SPR)"));
  EXPECT_THAT(read_length_table("species,midlength,count\nCod,11,5\ncod,13,6\n").source.warnings, IsEmpty());
}

TEST(LengthTables, FishMayHaveARowOfUnits) {
  const Scratch scratch;
  const auto read = [&](const std::string& units) {
    return read_fish_samples(scratch.write("fish.csv", "age,length,weight\n" + units + "\n2,30,0.5\n"), {});
  };
  const Fish fish = read("(yr),(cm),[kg]").fish.at(0);
  EXPECT_THAT((std::vector{fish.age, fish.length_mm, fish.weight_g}), values_are({2, 300, 500}));
  EXPECT_EQ(read("y,cm TL,grams").fish.at(0).length_mm, 300);
  EXPECT_EQ(read("years,inches,lb").fish.at(0).length_mm, 762);
  EXPECT_THAT(error_of([&] { read("months,cm,g"); }), HasSubstr("is not in years"));
}

}  // namespace
}  // namespace shoal::test
