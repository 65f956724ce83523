// The files of tests/field-cases, read through the program. For each kind of case, the other tests in this
// folder read a second file of a different form.
#include "tests/support/reading.hpp"
#include "tests/support/shell.hpp"

namespace shoal::test {
namespace {

std::string field_case(const std::string& file) { return source_path("tests/field-cases/" + file); }

/// Runs `shoal COMMAND` on the numbered case, with the flags that expected.csv gives it.
Json on_case(const std::string& command, const std::string& number, const std::string& more_flags = "") {
  for (const Json& row : csv_rows(field_case("expected.csv"))) {
    if (!text(row["file"]).starts_with(number)) continue;
    const std::string flags = row["flags"].is_null() ? "" : text(row["flags"]);
    return shoal_json(fmt::format("{} {} {} {}", command, field_case(text(row["file"])), flags, more_flags));
  }
  throw std::out_of_range("there is no case " + number);
}

Names texts_in(const Json& list) { return list.get<Names>(); }

TEST(FieldCases, EveryRowOfExpectedValuesHolds) {
  std::size_t checked = 0;
  for (const Json& row : csv_rows(field_case("expected.csv"))) {
    if (row["stock"].is_null()) continue;
    const std::string file = text(row["file"]);
    // A bare Total is refused, with this flag among the remedies.
    const Json stocks =
        on_case("stocks", file, file.starts_with("01") ? "--column catch=Total" : "")["stocks"];
    const Json stock = by_key(stocks, "stock").at(text(row["stock"]));
    for (const char* key : {"first_year", "last_year", "biomass_kind", "n_biomass_years"})
      EXPECT_EQ(stock[key], row[key]) << file << " " << key;
    for (const char* key : {"mean_biomass", "mean_catch"}) {
      const double expected = number(row[key]);
      EXPECT_THAT(number(stock[key]),
                  ::testing::NanSensitiveDoubleNear(expected, 1e-9 * std::fmax(expected, 0)))
          << file << " " << key;
    }
    ++checked;
  }
  EXPECT_EQ(checked, 22);
}

TEST(FieldCases, AmbiguousInputIsRefused) {
  EXPECT_THAT(refusal("stocks " + field_case("01a_total_of_species.csv")),
              AllOf(HasSubstr("--column catch=Total"), HasSubstr("--stock-columns catch")));
  EXPECT_THAT(refusal("stocks " + field_case("15a_monthly_catch.csv")),
              AllOf(HasSubstr("--sum-over month"), Not(HasSubstr("--column")), Not(HasSubstr("--where"))));
  EXPECT_THAT(refusal("stocks " + field_case("20a_r_data.rds")),
              AllOf(HasSubstr("R data file"), ::testing::MatchesRegex("[ -~]*\n")));
  EXPECT_THAT(refusal("stocks " + field_case("21a_notes_sheet_first.xlsx")),
              AllOf(HasSubstr("sheet \"runs\""), HasSubstr("year, stock, S, H")));
}

TEST(FieldCases, OnlyTrueFishingRatesAreFitted) {
  constexpr double last_digit = 0.5e-4;
  EXPECT_NEAR(number(on_case("fit", "03")["fits"][0]["sigma"]), 0.1637, last_digit);
  EXPECT_NEAR(number(on_case("fit", "07")["fits"][0]["sigma"]), 0.1246, last_digit);
  EXPECT_THAT(texts_in(on_case("stocks", "08")["stocks"][0]["analyses"]), Contains("fit"));
  const Json proxy = on_case("stocks", "04")["stocks"][0];
  EXPECT_THAT(texts_in(proxy["analyses"]), Not(Contains("fit")));
  EXPECT_THAT(texts_in(proxy["notes"]), has_text("Proxy\" is not a fishing rate"));
}

TEST(FieldCases, QuestionableInputIsReported) {
  EXPECT_THAT(texts_in(on_case("stocks", "05")["warnings"]), has_text("over 100 times the biomass"));
  EXPECT_THAT(texts_in(on_case("stocks", "09", "--drop-forecast")["warnings"]),
              has_text("--drop-forecast did nothing"));
  EXPECT_THAT(texts_in(on_case("stocks", "11")["warnings"]),
              has_text("biomass is \"Female Spawning Biomass\""));
  EXPECT_THAT(texts_in(on_case("stocks", "19")["unused_columns"]), ElementsAre("rec"));
  const Dataset typo = read_stocks({field_case("ices-purpose-typo.csv")});
  EXPECT_EQ(typo.stocks.at(0).first_year, 1980);
  EXPECT_THAT(typo.sources.at(0).warnings, has_text("\"Advice.\" of her.27.x was read as \"Advice\""));
}

TEST(FieldCases, AWarningIsPrintedOnceEvenIfTheAnalysisFails) {
  for (const std::string command : {"classify", "run"}) {
    const std::string err =
        shell(fmt::format("shoal {} {}", command, field_case("05a_unit_label_spawning.csv"))).err;
    EXPECT_THAT(err, HasSubstr("units may differ")) << command;
    EXPECT_EQ(err.find("units may differ"), err.rfind("units may differ")) << command;
  }
}

TEST(FieldCases, CatchCurvesCountTheFishAndSayWhichTheyDrop) {
  const Json frequencies = on_case("data-poor catch-curve", "02");
  EXPECT_NEAR(number(frequencies["Z"]), 2.144, 0.5e-3);
  EXPECT_EQ(sum(numbers(frequencies["classes"], "count")), 939);
  EXPECT_THAT(texts_in(on_case("data-poor catch-curve", "13")["warnings"]),
              has_text("4 classes, with 310 of the 1240 fish, reach life.max_length"));
}

TEST(FieldCases, TooFewReplicatesAreSaidToBeTooFew) {
  for (const char* flag : {"", "--per-stock"}) {
    const Finished run = shell(fmt::format("shoal run {} --replicates 10 {} | tr '\\n' ' '",
                                           field_case("14a_few_replicates.csv"), flag));
    EXPECT_THAT(run.out,
                AllOf(HasSubstr("with 10, no P from them can reach 0.05"), Not(HasSubstr("is enough"))));
  }
}

TEST(FieldCases, AFitTableSavedAsAWorkbookRuns) {
  const FitTable table = read_test_data({field_case("fits-saved-as.xlsx")}).tables.at(0);
  EXPECT_TRUE(of_stock(table.rows, "Bay anchovy").total_biomass);
  EXPECT_EQ(of_stock(table.rows, "Bay anchovy").sigma, 0.2462217306478158);
  EXPECT_EQ(shoal_json("run --replicates 20 " + field_case("fits-saved-as.xlsx"))["stocks"],
            table.rows.size());
}

TEST(FieldCases, ARealStockSmartWorkbookNeedsNoFlag) {
  SHOAL_NEEDS_SHARED();
  const Json result = shoal_json("stocks " + shared_path("data/field-cases/stock-smart-real.xlsx"));
  EXPECT_EQ(result["stocks"].size(), 88);
  EXPECT_THAT(result["left_out"], IsEmpty());
  const Json butterfish = by_key(result["stocks"], "stock").at("Butterfish - Gulf of Maine / Cape Hatteras");
  EXPECT_EQ(butterfish["biomass_kind"], "spawning");
  EXPECT_EQ(butterfish["n_biomass_years"], 28);
  EXPECT_NEAR(number(butterfish["mean_biomass"]), 77824.29, 0.005);
  EXPECT_THAT(texts_in(result["warnings"]),
              Contains(AllOf(HasSubstr("Butterfish"), HasSubstr("unit may be wrong"))));
}

}  // namespace
}  // namespace shoal::test
