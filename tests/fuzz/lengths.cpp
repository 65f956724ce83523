// Fuzzes tables of lengths and of fish.
#include "shoal/growth.hpp"
#include "shoal/life_history.hpp"
#include "tests/fuzz/fuzz.hpp"

void try_input(const std::string& bytes) {
  const std::string path = as_file("lengths.csv", bytes);
  if (shoal::contains(bytes, "weight")) {
    shoal::read_fish_samples(path, {});
    return;
  }
  shoal::LifeHistorySettings settings;
  settings.length_unit = shoal::LengthUnit::cm;
  shoal::read_lengths(path, settings);
}
