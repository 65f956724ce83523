// The first and last steps that every analysis shares.
#pragma once

#include "host/core/parallel.hpp"
#include "host/stocks/input_warnings.hpp"

namespace shoal {

/// Returns an empty result that holds the settings. Throws InputError if a setting is outside its limits.
template <class OwnResult, class Settings>
OwnResult begun(const Settings& settings) {
  static_cast<void>(SettingList(settings).values());
  OwnResult result;
  result.settings = settings;
  return result;
}

/// Checks the data, and records its hash, its common names and the reader's warnings in the result.
void take_input(const Dataset& data, Result& result);

void take_common_names(const std::vector<Stock>& stocks, Result& result);

/// The hash of the file that a table was read from, or of its `contents` if it was built in memory.
std::string table_hash(const Source& source, Field contents);

/// The hash of a trained model's file, or of the model itself if it was built in memory.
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
