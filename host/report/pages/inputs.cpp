// `shoal stocks` and `shoal fit`.
#include "host/report/pages/pages.hpp"

namespace shoal {

Page stocks_page(const Json& summary) {
  Page page{fmt::format("{} read", counted(summary["stocks"].size(), "stock"))};
  for (const Json& source : summary["layouts"]) {
    std::vector<std::string> columns;
    for (const auto& entry : source["columns"].items())
      columns.push_back(fmt::format("{} = {}", entry.key(), text(entry.value())));
    page.conclusion.push_back(fmt::format("Layout: {}.{}", text(source["layout"]),
                                          columns.empty() ? "" : " Columns: " + listing(columns, 30) + "."));
  }
  std::map<std::string, std::vector<std::string>> remarks;
  for (const Json& stock : summary["stocks"]) {
    std::map<std::string, std::vector<std::string>> by_reason;
    for (const auto& entry : stock["why_not"].items()) by_reason[text(entry.value())].push_back(entry.key());
    for (const auto& [reason, analyses] : by_reason)
      remarks[fmt::format("Not for {} ({})", listing(analyses), reason)].push_back(text(stock["stock"]));
    for (const Json& note : stock["notes"]) remarks["Note: " + text(note)].push_back(text(stock["stock"]));
    if (stock["other_assessments"].empty()) continue;
    remarks[fmt::format("Assessment {} is used; --assessment can choose {}", text(stock["assessment"]),
                        shown(stock["other_assessments"]))]
        .push_back(text(stock["stock"]));
  }
  constexpr std::size_t most_remarks = 60;
  for (const auto& [remark, stocks] : remarks) {
    if (page.notes.size() == most_remarks) {
      page.notes.emplace_back("There are more; --json gives them all.");
      break;
    }
    page.notes.push_back(fmt::format(
        "{}: {}.", remark,
        stocks.size() > 3 && stocks.size() == summary["stocks"].size() ? "every stock" : listing(stocks)));
  }
  page.tables.push_back({"",
                         summary["stocks"],
                         {{"stock", "stock"},
                          {"first_year", "from"},
                          {"last_year", "to"},
                          {"n_biomass_years", "years"},
                          {"biomass_kind", "biomass"},
                          {"mean_biomass", "mean"},
                          {"biomass_unit", "unit"},
                          {"mean_catch", "mean catch"},
                          {"catch_unit", "unit"},
                          {"analyses", "qualifies for"}},
                         100});
  return page;
}

Page fit_page(const Json& summary) {
  return {fmt::format("Natural variability: {} fitted of {}", summary["fits"].size(),
                      counted(summary["table"].size(), "stock")),
          {"To keep the table that `shoal run` takes in place of the series, send this command's output to a "
           "file, or use --out."},
          {{"",
            summary["table"],
            {{"stock", "stock"},
             {"years", "years"},
             {"minimum", "minimum"},
             {"fit_years", "fitted years"},
             {"sigma", "sigma"},
             {"beta", "beta"},
             {"beta_se", "its SE"},
             {"mortality", "mortality"},
             {"not_fitted", "not fitted"}},
            100}}};
}

}  // namespace shoal
