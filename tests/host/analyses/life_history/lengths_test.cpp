#include "shoal/life_history.hpp"
#include "tests/support/reading.hpp"

namespace shoal::test {
namespace {

Lengths lengths_in(const std::string& table, const Names& settings = {"catch_curve.class_width=2cm"},
                   const ReadOptions& options = {}) {
  const Scratch scratch;
  return read_lengths(scratch.write("lengths.csv", table), settings_with<LifeHistorySettings>(settings),
                      options);
}

std::vector<double> counts_of(const Lengths& lengths) {
  return column_of(lengths.classes, &LengthClass::count);
}

TEST(Lengths, CountsAreKnownByTheirUsualNames) {
  for (const std::string header : {"length_cm,N", "Talla (cm),Frecuencia", "FL (cm),Number of fish",
                                   "taille_cm,effectif", "Length,No.\ncm,"})
    EXPECT_THAT(counts_of(lengths_in(header + "\n11,5\n13,70\nTotal,75\n")), ElementsAre(5, 70)) << header;
}

TEST(Lengths, OtherRecordsOfSingleFishAreNoCounts) {
  const std::string table =
      "No,year,length_cm,weight_g,age\n1,2020,11,90,1\n2,2020,11.5,95,1\n3,2020,13,99,2\n4,2020,13,99,2\n";
  EXPECT_THAT(counts_of(lengths_in(table)), ElementsAre(2, 2));
}

TEST(Lengths, AColumnOfNumbersThatIsNotExplainedIsRefused) {
  const std::string table = "length_cm,males,females\n11,5,1\n13,70,2\n";
  EXPECT_THAT(error_of([&] { lengths_in(table); }),
              AllOf(HasSubstr("--column count=males+females"), HasSubstr("--column count=none")));
  const Names width{"catch_curve.class_width=2cm"};
  EXPECT_THAT(counts_of(lengths_in(table, width, {.columns = {"count=males+females"}})), ElementsAre(6, 72));
  EXPECT_THAT(counts_of(lengths_in(table, width, {.columns = {"count=none"}})), ElementsAre(1, 1));
}

TEST(Lengths, AMatrixOfLengthsByDatesIsSummedAroundItsMidpoints) {
  for (const std::string dates : {"2015-01-15,2015-02-15", "X15.01.2015,X15.02.2015", "15/01/15,15/02/15",
                                  "Jan-15,Feb-15", "catch.1,catch.2", "2014,2015"}) {
    const Lengths lengths = lengths_in("midLengths," + dates + "\n10,1,2\n12,,40\n", {"catch_curve.unit=cm"});
    EXPECT_THAT(counts_of(lengths), ElementsAre(3, 40)) << dates;
    EXPECT_THAT(column_of(lengths.classes, &LengthClass::lower_mm), ElementsAre(90, 110)) << dates;
  }
}

TEST(Lengths, AMatrixNeedsNoNameOverItsLengths) {
  for (const std::string corner : {"", "Class / date"}) {
    const Lengths lengths = lengths_in(corner + ",Jan,Feb\n11,1,2\n13,0,40\n",
                                       {"catch_curve.unit=cm", "catch_curve.class_width=2cm"});
    EXPECT_THAT(counts_of(lengths), ElementsAre(3, 40));
    EXPECT_THAT(lengths.source.warnings, has_text("first column was read as the lengths"));
  }
}

TEST(Lengths, FishBeyondTheMaximumLengthAreCountedInAWarning) {
  const Names settings{"catch_curve.class_width=1cm", "life.growth=0.3", "life.max_length=15.5cm"};
  const Lengths lengths = lengths_in("length_cm,freq\n11,90\n12,50\n13,20\n15,3\n16,0\n", settings);
  EXPECT_THAT(catch_curve(lengths, settings_with<LifeHistorySettings>(settings)).warnings,
              ElementsAre(HasSubstr("1 class, with 3 of the 163 fish")));
}

}  // namespace
}  // namespace shoal::test
