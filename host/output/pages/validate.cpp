#include "shoal/validate.hpp"

#include "host/output/presentation.hpp"

namespace shoal {
namespace {

Names skipped_notes(const std::vector<SkippedBackend>& skipped) {
  Names notes;
  for (const SkippedBackend& each : skipped)
    notes.push_back(fmt::format("Not run: {}, because {}.", each.backend, each.reason));
  return notes;
}

std::string shown_share(const Value& value) { return fmt::format("{:.3f}%", 100 * value.number()); }

Page validate_page(const ValidateResult& result) {
  Page page{.title = "Back ends against the reference", .notes = skipped_notes(result.skipped)};
  page.conclusion = {
      result.agrees ? "Every back end that ran agrees with the reference, slot by slot and in distribution."
                    : "A back end disagrees with the reference. Do not use its results."};
  TextTable table{.terminal_rows = 100};
  for (const BackendCheck& check : result.checks) {
    table.add({{"case", check.name},
               {"back end", check.backend},
               {"variant", check.instruction_set + check.gpu_path},
               {"slots", check.slots},
               {"same attempt", check.same_attempt, shown_share},
               {"worst error", check.worst_minimum_error, shown_p},
               {"worst z", check.worst_z},
               {"agrees", check.agrees}});
    const std::string where = clean_text(check.backend + " " + check.instruction_set + check.gpu_path);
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
               {"hardware", row.hardware}});
  }
  return {.title = fmt::format("Speed of the test: preset {}, {}, every statistic on",
                               name_of(result.settings.null.fit.preset), counted(result.stocks, "stock")),
          .tables = {table},
          .notes = skipped_notes(result.skipped)};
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
