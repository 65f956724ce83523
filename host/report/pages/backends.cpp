// `shoal validate` and `shoal bench`.
#include "host/report/pages/pages.hpp"

namespace shoal {
namespace {

void note_skipped(Page& page, const Json& skipped) {
  for (const Json& each : skipped)
    page.notes.push_back(
        fmt::format("Not run: {}, because {}.", text(each["backend"]), text(each["reason"])));
}

std::string shown_share(const Json& value) { return fmt::format("{:.3f}%", 100 * number(value)); }

}  // namespace

Page validate_page(const Json& summary) {
  Page page{"Back ends against the reference",
            {summary["agrees"] == true
                 ? "Every back end that ran agrees with the reference, slot by slot and in distribution."
                 : "A back end disagrees with the reference. Do not use its results."},
            {{"",
              summary["checks"],
              {{"case", "case"},
               {"backend", "back end"},
               {"instruction_set", "instructions"},
               {"slots", "slots"},
               {"same_attempt", "same attempt", shown_share},
               {"worst_minimum_error", "worst error", shown_p},
               {"worst_z", "worst z"},
               {"agrees", "agrees"}},
              100}}};
  for (const Json& check : summary["checks"]) {
    for (const Json& problem : check["problems"]) {
      page.conclusion.push_back(fmt::format(
          "{}, {}: {}.", text(check["case"]),
          clean_text(text(check["backend"]) + " " + text(check["instruction_set"])), text(problem)));
    }
  }
  note_skipped(page, summary["skipped"]);
  return page;
}

Page bench_page(const Json& summary) {
  Page page{fmt::format("Speed of the test: preset {}, {}, every statistic on", text(summary["preset"]),
                        counted(summary["stocks"], "stock")),
            {},
            {{"",
              summary["run"]["backends"],
              {{"backend", "back end"},
               {"threads", "threads"},
               {"instruction_set", "instructions"},
               {"series_per_second", "series a second"},
               {"times_reference", "× reference"},
               {"times_one_cpu_thread", "× one cpu thread"},
               {"hardware", "hardware"}}}}};
  note_skipped(page, summary["run"]["skipped"]);
  return page;
}

}  // namespace shoal
