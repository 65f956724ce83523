#include "host/analyses/classify/classify.hpp"
#include "host/stocks/labels/heading.hpp"

namespace shoal {

PrecautionaryPoints::PrecautionaryPoints(const std::vector<Source>& sources) {
  // A column named only "biomass" is read as total biomass, but it may well be spawning stock biomass.
  for (const Source& source : sources) {
    const auto column = source.columns.find("biomass");
    is_total_by_name_ |= column != source.columns.end() && Heading(column->second).key != "biomass";
  }
}

std::string PrecautionaryPoints::column_problem(const Stock& stock, const std::vector<double>& column) const {
  const bool is_plain = stock.biomass_kind == BiomassKind::total && !is_total_by_name_;
  if (stock.biomass_kind != BiomassKind::spawning && !is_plain)
    return fmt::format(
        "Bpa is of spawning biomass, and that was not read; name its column with {}, or give bmsy",
        option("--column", "ssb", placeholder("NAME")));
  if (quantile(column, 0) != quantile(column, 1))
    return "it differs between years; give one value for each stock";
  return column.front() > 0 ? ""
                            : "it is not above zero; correct it, or declare it with " + option("--missing");
}

void PrecautionaryPoints::fill_in(const Stock& stock, ClassifySettings& settings) {
  if (settings.bmsy || stock.biomass_kind == BiomassKind::none) return;
  const std::vector<double> column = covariate_values(stock, "bpa");
  if (!column.empty()) {
    if (std::string problem = column_problem(stock, column); !problem.empty()) {
      unused_.push_back({stock.name, std::move(problem)});
    } else {
      settings.bpa = column.front();
    }
  }
  if (!settings.bpa) return;
  settings.bmsy = settings.bpa_ratio * *settings.bpa;
  assumed_.push_back({stock.name, *settings.bpa, *settings.bmsy});
}

void PrecautionaryPoints::add_to(ClassifyResult& result) const {
  result.bmsy_from_bpa = assumed_;
  if (!unused_.empty()) result.warnings.push_back("the column bpa was not used for " + reasons_for(unused_));
}

}  // namespace shoal
