#include "host/report/csv.hpp"

#include "host/tables/cells.hpp"
#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

TEST(Csv, TextStaysText) {
  EXPECT_EQ(csv_field("=1+1"), "'=1+1");
  EXPECT_EQ(csv_field("Sardine \"Nord\", Å"), "\"Sardine \"\"Nord\"\", Å\"");
  EXPECT_EQ(csv_field(-1.5), "-1.5");
  EXPECT_EQ(csv_field(missing), "");
  for (const std::string name : {"@x", "'=x", "'plain", "-a"}) EXPECT_EQ(unguarded(csv_field(name)), name);
}

TEST(Csv, RowsMayDifferInTheirFieldsAndTheirOrder) {
  const std::vector<Record> rows{{{{"stock", "cod"}, {"year", 1990}}},
                                 {{{"reason", "too short"}, {"stock", "dab"}}},
                                 {{{"stock", "eel"}, {"year", Value::List{1, 2}}}}};
  EXPECT_EQ(text_of(csv_file("rows.csv", rows)),
            "stock,year,reason\ncod,1990,\ndab,,too short\neel,\"1;2\",\n");
}

}  // namespace
}  // namespace shoal::test
