#include "shoal/validate.hpp"

#include "host/engine/agreement.hpp"
#include "host/report/presentation.hpp"
#include "host/report/words.hpp"

namespace shoal {
namespace {

Names skipped_notes(const std::vector<SkippedBackend>& skipped) {
  Names notes;
  for (const SkippedBackend& each : skipped)
    notes.push_back(fmt::format("Not run: {}, because {}.", each.backend, each.reason));
  return notes;
}

std::string shown_share(const Value& value) { return fmt::format("{:.3f}%", 100 * value.number()); }

Names validate_conclusion(const ValidateResult& result) {
  if (!result.agrees)
    return {"A back end disagrees with the reference under these settings. Do not use its results for them."};
  Names backends;
  Names slots_only;
  for (const BackendCheck& check : result.checks) {
    if (!is_among(backends, check.backend)) backends.push_back(check.backend);
    // Release 1.0 stored 0 where it had not compared the distributions.
    if (!(check.worst_z > 0) && !is_among(slots_only, check.name)) slots_only.push_back(check.name);
  }
  if (backends == Names{"reference"})
    return {"The reference was compared only with itself, which checks no other back end."};
  Names conclusion{fmt::format("The {} {} with the reference slot by slot{}.", in_words(backends),
                               agreeing(backends.size(), "back end agrees", "back ends agree"),
                               slots_only.empty() ? " and in distribution" : "")};
  if (!slots_only.empty()) {
    conclusion.push_back(
        fmt::format("Distributions were not compared for {}, since that takes {} replicates.",
                    in_words(slots_only), least_for_distribution));
  }
  return conclusion;
}

Page validate_page(const ValidateResult& result) {
  Page page{
      .title = "Back ends against the reference",
      .conclusion = validate_conclusion(result),
      .notes = skipped_notes(result.skipped),
      .method = {
          "Each back end simulated the same draws as the reference, which is plain double-precision code. "
          "They agree if 99.9% of the series come from the same attempt, if those series' minima are within "
          "0.1%, and if each mean result on further draws is within five standard errors."}};
  TextTable table{.terminal_rows = 100};
  for (const BackendCheck& check : result.checks) {
    std::string variant = check.instruction_set + check.gpu_path;
    if (check.device && result.ran_on.devices.size() > 1) variant += fmt::format(" on GPU {}", *check.device);
    table.add({{"case", check.name},
               {"back end", check.backend},
               {"variant", variant},
               {"series", check.slots},
               {"same attempt", check.same_attempt, shown_share},
               {"largest error of a minimum", check.worst_minimum_error, shown_p},
               {"largest gap of means, in SE", check.worst_z},
               {"agrees", check.agrees}});
    const std::string where = clean_text(check.backend + " " + variant);
    for (const std::string& problem : check.problems)
      page.conclusion.push_back(fmt::format("{}, {}: {}.", check.name, where, problem));
  }
  page.tables = {table};
  return page;
}

Page bench_page(const BenchResult& result) {
  TextTable table;
  for (const BackendSpeed& row : result.backends) {
    table.add({{"back end", row.backend},
               {"threads", row.threads},
               {"variant", row.instruction_set + row.gpu_path},
               {"series a second", row.series_per_second},
               {"× reference", row.times_reference},
               {"× one cpu thread", row.times_one_cpu_thread},
               TextCell("hardware", row.hardware).if_room()});
  }
  return {.title = fmt::format("Speed of the test: {}, {}, every statistic on",
                               preset_phrase(result.settings), counted(result.stocks, "stock")),
          .tables = {table},
          .notes = skipped_notes(result.skipped),
          .method = {
              "Each back end ran the test on twice as many replicates at a time until that took long enough, "
              "and the last round was timed once. Other work on the machine slows it."}};
}

}  // namespace

Output output_of(const ValidateResult& result) {
  return with_tables(presentation_of("validate", result, validate_page),
                     {csv_file("checks.csv", result.checks)});
}

Output output_of(const BenchResult& result) {
  return with_tables(presentation_of("bench", result, bench_page),
                     {csv_file("backends.csv", result.backends)});
}

}  // namespace shoal
