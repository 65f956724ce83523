#include "host/analyses/life_history/read_units.hpp"

namespace shoal {

double UnitSetting::factor_for(const SheetTable& table, std::size_t column) const {
  const Heading& heading = table.header.headings[column];
  if (const std::optional<double> own = factor_of_(heading.unit)) return *own;
  if (factor_ && !heading.unit.empty()) {
    table.warn(fmt::format(R"("{}" of "{}" is no unit that shoal knows, so the setting {} applies)",
                           heading.unit, heading.name, key_));
  }
  if (factor_) return *factor_;
  throw input_error("{}: the column \"{}\" has no unit. Name it like {}_{}, or give {}.",
                    table.header.place(), heading.name, heading.key, example_,
                    option("--set", key_, example_));
}

void UnitSetting::warn_if_unused(const SheetTable& table, std::size_t column) const {
  const Heading& heading = table.header.headings[column];
  const std::optional<double> own = factor_of_(heading.unit);
  if (!own || !factor_ || own == factor_) return;
  table.warn(fmt::format("the setting {} has no effect, as the column \"{}\" is in {}", key_, heading.name,
                         heading.unit));
}

}  // namespace shoal
