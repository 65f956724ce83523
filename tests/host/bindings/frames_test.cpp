#include "host/bindings/frames.hpp"

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

using bindings::FrameColumn;
using testing::ElementsAre;
using testing::IsNan;

bindings::Frame frame_of_rows(const std::vector<Record>& rows) {
  return bindings::frame_of([&](const TakeRow& take) {
    for (const Record& row : rows) take(row);
  });
}

FrameColumn column_of_cells(const Value::List& cells) {
  std::vector<Record> rows(cells.size());
  for (std::size_t i = 0; i < cells.size(); ++i) rows[i].set("x", cells[i]);
  return frame_of_rows(rows).at(0);
}

TEST(Frames, AColumnTakesTheNarrowestKindThatHoldsItsCells) {
  EXPECT_EQ(column_of_cells({true, Value(), false}).kind, FrameColumn::Kind::flag);
  EXPECT_EQ(column_of_cells({1, Value(), 2}).kind, FrameColumn::Kind::whole);
  EXPECT_EQ(column_of_cells({1, 0.5, 2}).kind, FrameColumn::Kind::real);
  EXPECT_EQ(column_of_cells({Value()}).kind, FrameColumn::Kind::real);
}

TEST(Frames, AnInfiniteSettingIsANumberButAnInfiniteResultIsAbsent) {
  EXPECT_THAT(column_of_cells({1, "inf", "-inf", infinity}).numbers,
              ElementsAre(1, infinity, -infinity, IsNan()));
}

TEST(Frames, AMixedColumnHasTheTextOfItsFile) {
  EXPECT_THAT(column_of_cells({1, Value(), 0.25, "inf", "all", 3, true}).texts,
              ElementsAre("1", "", "0.25", "inf", "all", "3", "true"));
  EXPECT_THAT(column_of_cells({false, 2}).texts, ElementsAre("false", "2"));
  EXPECT_THAT(column_of_cells({2, false}).texts, ElementsAre("2", "false"));
  EXPECT_THAT(column_of_cells({7, Value::List{0.1, "inf"}, Record{{{"a", 1}}}, 8}).texts,
              ElementsAre("7", "0.1;inf", "a: 1", "8"));
}

TEST(Frames, AWholeNumberKeepsEveryDigit) {
  EXPECT_THAT(column_of_cells({1, std::int64_t{9'007'199'254'740'993}}).texts,
              ElementsAre("1", "9007199254740993"));
}

TEST(Frames, AFieldThatARowLacksIsAbsent) {
  const bindings::Frame frame =
      frame_of_rows({{{{"year", 1990}}}, {{{"reason", "too short"}, {"p", 0.5}}}, {{{"year", 1992}}}});
  ASSERT_EQ(frame.size(), 3);
  EXPECT_THAT(frame[0].numbers, ElementsAre(1990, IsNan(), 1992));
  EXPECT_THAT(frame[1].texts, ElementsAre("", "too short", ""));
  EXPECT_THAT(frame[2].numbers, ElementsAre(IsNan(), 0.5, IsNan()));
}

}  // namespace
}  // namespace shoal::test
