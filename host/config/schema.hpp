// The type and the range of every setting. Defaults and meanings are in configs/.
#pragma once

#include <string>
#include <vector>

#include "host/io/json.hpp"

namespace shoal {

/// The parts of shoal that read a setting, as bits.
struct Scope {
  enum : unsigned {
    seed = 1U << 0U,
    fit = 1U << 1U,
    null = 1U << 2U,
    scoring = 1U << 3U,
    run = 1U << 4U,
    calibrate = 1U << 5U,
    sweep = 1U << 6U,
    history = 1U << 7U,
    risk = 1U << 8U,
    classify = 1U << 9U,
    regimes = 1U << 10U,
    warming = 1U << 11U,
    orcs = 1U << 12U,
    catch_msy = 1U << 13U,
    life_history = 1U << 14U,
    test = seed | fit | null | scoring,
    all = ~0U,
  };
};

enum class Type { flag, integer, number, range, numbers, integers, text, texts, rules };

struct Setting {
  std::string key;
  unsigned scope = 0;
  Type type = Type::number;
  double low = 0;  ///< inclusive, as is `high`
  double high = 0;
  std::vector<std::string> choices{};
};

const std::vector<Setting>& settings();

/// An unknown key is an error that suggests the nearest. `origin` says where it was written.
const Setting& find_setting(const std::string& key, const std::string& origin);

/// The value in its stored form, or an error. JSON has no infinity, so that is stored as "inf" or "-inf".
Json checked_value(const Setting& setting, const Json& value, const std::string& origin);

/// Reads a stored number, infinite or not.
double setting_number(const Json& value);

}  // namespace shoal
