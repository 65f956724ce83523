// Biomass and quotas that are written with a unit of mass.
#pragma once

#include "host/core/text.hpp"
#include "shoal/risk.hpp"

namespace shoal {

struct Amount {
  double value = missing;  ///< NaN if the text is no amount
  bool is_in_tonnes = false;
};

/// Reads "0.4", "150000 t", "150,000 tonnes" or "1.5 million t". A mass is converted to tonnes.
Amount parse_amount(std::string_view text);

/// Rounds to this many significant digits.
double significant(double value, int digits);

/// Writes a mass so that parse_amount() reads it back: "150000 t".
std::string tonnes_text(double tonnes);

/// The tonnes in one of the stock's own unit. `what` names the tonnage that needs it. A series with no unit
/// is taken to be in tonnes, with a warning, and one whose unit is no mass is an InputError.
double tonnes_in_unit(const StockScale& scale, std::string_view what, Names& warnings);

/// The unfished biomass in tonnes. Throws InputError if the stock has no scale.
double unfished_tonnes(const std::optional<StockScale>& scale, std::string_view what, Names& warnings);

}  // namespace shoal
