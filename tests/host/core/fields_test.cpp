#include "host/core/json.hpp"
#include "host/engine/cbor.hpp"
#include "host/report/csv.hpp"
#include "tests/support/json.hpp"

namespace shoal::test {
namespace {

struct Haul {
  std::string vessel;
  int year = 0;
  double tonnes = missing;
  std::optional<int> depth;
  Population model = Population::growth;
  std::vector<double> lengths;

  SHOAL_FIELDS(vessel, year, tonnes, depth, model, lengths)
};

const Haul& a_haul() {
  static const Haul haul{
      .vessel = "Å \"1\"\n", .year = -3, .model = Population::production, .lengths = {0.1, 1e300}};
  return haul;
}

TEST(Fields, OneListGivesEveryFormat) {
  EXPECT_EQ(json_of(a_haul()),
            Json::parse(R"({"vessel": "Å \"1\"\n", "year": -3, "tonnes": null, "depth": null,
                                               "model": "production", "lengths": [0.1, 1e300]})"));
  const std::string bytes = to_cbor(a_haul());
  EXPECT_EQ(Json::from_cbor(bytes).dump(), json_of(a_haul()).dump());
  std::ostringstream table;
  const std::vector<Haul> hauls{a_haul()};
  csv_file("hauls.csv", hauls).write(table);
  EXPECT_THAT(table.str(), ::testing::StartsWith("vessel,year,tonnes,depth,model,lengths\n"));
  EXPECT_THAT(table.str(), HasSubstr(",-3,,,production,\"0.1;1e+300\"\n"));
}

TEST(Fields, WhatIsWrittenIsReadBack) {
  for (const Value& stored : {parse_json(all_fields(a_haul()), ""), from_cbor(to_cbor(a_haul()), "")}) {
    Haul again{.tonnes = 5, .depth = 5};
    Field(again).read(stored);
    EXPECT_EQ(all_fields(again), all_fields(a_haul()));
  }
}

TEST(Fields, AnAbsentOrIllFittingFieldIsAnErrorAndNeverNaN) {
  const auto error_with = [](const std::function<void(Record&)>& change) {
    Record stored = Field(a_haul()).value().record();
    change(stored);
    Haul haul;
    return error_of([&] { Field(haul).read(stored); });
  };
  EXPECT_THAT(error_with([](Record& stored) { stored.erase("tonnes"); }), HasSubstr("tonnes"));
  EXPECT_THAT(error_with([](Record& stored) { stored.set("model", "other"); }), Not(IsEmpty()));
  EXPECT_THAT(error_with([](Record& stored) { stored.set("year", std::int64_t{1} << 40); }), Not(IsEmpty()));
}

}  // namespace
}  // namespace shoal::test
