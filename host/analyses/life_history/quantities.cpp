#include "host/analyses/life_history/quantities.hpp"

#include "host/settings/config.hpp"
#include "host/stocks/labels/units.hpp"
#include "host/tables/cells.hpp"

namespace shoal {
namespace {

double with_unit(const std::optional<std::string>& setting, const char* key,
                 std::optional<double> (*factor_of)(std::string_view), const char* example) {
  const std::string& given = required(setting, key);
  std::size_t end = std::min(given.find_first_not_of("0123456789.,"), given.size());
  if (end + 1 < given.size() && given[end] == 'e')
    end = std::min(given.find_first_not_of("+-0123456789", end + 1), given.size());
  const auto amount = parse_number(given.substr(0, end), Decimal::point);
  const auto factor = factor_of(trim(std::string_view(given).substr(end)));
  if (!amount || *amount <= 0 || !factor) {
    throw input_error("{} = \"{}\" needs a positive number and its unit. Write it like {}.", key, given,
                      option("--set", key, example));
  }
  return *amount * *factor;
}

}  // namespace

double millimetres_of(const std::optional<std::string>& setting, const char* key) {
  return with_unit(setting, key, millimetres_per, "307mm");
}

double kilograms_of(const std::optional<std::string>& setting, const char* key) {
  return 1000 * with_unit(setting, key, tonnes_per, "15kg");
}

}  // namespace shoal
