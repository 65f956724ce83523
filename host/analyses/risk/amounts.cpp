#include "host/analyses/risk/amounts.hpp"

#include <charconv>
#include <cmath>

#include "host/core/message.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// Removes each comma or space that stands between a digit and a group of exactly three.
std::string without_grouping(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const std::size_t group_end = std::min(text.find_first_not_of("0123456789", i + 1), text.size());
    const bool separates =
        (text[i] == ',' || text[i] == ' ') && i > 0 && is_digit(text[i - 1]) && group_end == i + 4;
    if (!separates) plain += text[i];
  }
  return plain;
}

}  // namespace

Amount parse_amount(std::string_view text) {
  const std::string plain = without_grouping(clean_text(text));
  double number = missing;
  const auto [end, error] = std::from_chars(plain.data(), plain.data() + plain.size(), number);
  if (error != std::errc() || !std::isfinite(number)) return {};
  const std::string_view unit = trim(end);
  if (unit.empty()) return {.value = number};
  // "Mt" is a megatonne to some readers and a metric ton to others.
  if (unit == "Mt" || unit.find_first_of("0123456789") != std::string_view::npos) return {};
  constexpr int exact_digits = 12;  // drops the rounding error of the product
  return {.value = significant(number * tonnes_per(unit).value_or(missing), exact_digits),
          .is_in_tonnes = true};
}

double significant(double value, int digits) {
  const std::string text = fmt::format("{:.{}g}", value, digits);
  std::from_chars(text.data(), text.data() + text.size(), value);
  return value;
}

std::string tonnes_text(double tonnes) { return fmt::format("{:.12g} t", tonnes); }

double tonnes_in_unit(const StockScale& scale, std::string_view what, Names& warnings) {
  if (const std::optional<double> tonnes = tonnes_per(scale.unit)) return *tonnes;
  const bool may_be_mass =
      scale.biomass_kind != BiomassKind::index && scale.biomass_kind != BiomassKind::relative;
  if (!scale.unit.empty() || !may_be_mass) {
    throw input_error("{} is a mass, but the stock's biomass is {}. Give a number without a unit.", what,
                      scale.unit.empty() ? "only a relative measure" : "in " + in_quotes(scale.unit));
  }
  const std::string warning =
      "the series has no unit, so it is taken to be in tonnes; if it is not, put its unit in the column's "
      "name";
  if (!is_among(warnings, warning)) warnings.push_back(warning);
  return 1;
}

double unfished_tonnes(const std::optional<StockScale>& scale, std::string_view what, Names& warnings) {
  if (scale) return scale->unfished_biomass * tonnes_in_unit(*scale, what, warnings);
  throw input_error(
      "{} is a mass, but the stock's size is not known. Give {}, or write it as a share of the unfished "
      "biomass.",
      what, option("--unfished-biomass", placeholder("TONNES")));
}

}  // namespace shoal
