// The stocks on which harvest control rules are tried (docs/harvest-methods.md).
#pragma once

#include <vector>

#include "kernels/harvest.hpp"

namespace shoal::kernels::reference {

class ProductionStock {
 public:
  ProductionStock(const HarvestSettings& settings, double steepness, double mortality)
      : biomass_(settings.start_biomass),
        max_take_(settings.max_take),
        steepness_(steepness),
        mortality_(mortality) {}

  [[nodiscard]] double biomass() const { return biomass_; }
  /// Takes what it can of the intended catch, moves on a year, and returns the catch.
  double advance(double production, double intended);

 private:
  double biomass_;
  double max_take_;
  double steepness_;
  double mortality_;
};

class AgeStructuredStock {
 public:
  AgeStructuredStock(const HarvestTrial& trial, double steepness);

  [[nodiscard]] double biomass() const;
  /// Takes what it can of the intended catch, moves on a year, and returns the catch.
  double advance(double deviation, double intended);

 private:
  [[nodiscard]] double spawning_biomass() const;

  const std::vector<AgeClass>& ages_;
  double max_take_;
  double steepness_;
  std::vector<double> numbers_;
  double unfished_recruits_ = 0;
  double unfished_spawners_ = 0;
};

}  // namespace shoal::kernels::reference
