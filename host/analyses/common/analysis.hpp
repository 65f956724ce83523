// The first and last steps that every analysis shares.
#pragma once

#include "host/core/parallel.hpp"
#include "host/stocks/input_warnings.hpp"

namespace shoal {

/// An empty result that holds the settings. Throws InputError if one is out of its limits.
template <class OwnResult, class Settings>
OwnResult begun(const Settings& settings) {
  static_cast<void>(SettingList(settings).values());
  OwnResult result;
  result.settings = settings;
  return result;
}

/// Checks the data, and notes in the result what it is a result of.
void take_input(const Dataset& data, Result& result);

void take_common_names(const std::vector<Stock>& stocks, Result& result);

/// The hash of a table that was read; or, if a caller filled it in, of its `contents`.
std::string table_hash(const Source& source, Field contents);

/// Likewise, of a trained model.
template <class Model>
std::string model_hash(const Model& model) {
  return table_hash({.hash = model.hash}, model);
}

/// Unmarks the result's messages, passes its warnings to the context, and reports the work as complete.
void conclude(Result& result, const Context& context);

template <class OwnResult>
OwnResult concluded(OwnResult result, const Context& context) {
  conclude(result, context);
  return result;
}

}  // namespace shoal
