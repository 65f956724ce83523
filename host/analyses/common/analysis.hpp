// The first and last steps that every analysis shares.
#pragma once

#include "host/core/parallel.hpp"
#include "host/core/text.hpp"
#include "shoal/result.hpp"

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

/// Names the stocks that could not be read, and says what is in doubt about the others.
void warn_of_input(const std::vector<Stock>& stocks, const std::map<std::string, std::string>& unread,
                   Result& result);

void add_warnings(const Names& warnings, Result& result);

/// The hash of a table that was read; or, if a caller filled it in, of its `contents`.
std::string table_hash(const Source& source, Field contents);

/// Likewise, of a trained model.
template <class Model>
std::string model_hash(const Model& model) {
  return table_hash({.hash = model.hash}, model);
}

/// "A, B (reason); C (reason)".
std::string reasons_for(const std::vector<LeftOut>& stocks);

/// Adds the stocks to the result, with a warning.
void leave_out(const std::vector<LeftOut>& stocks, Result& result);

/// Gives the context the result's warnings, and the last of the progress.
void conclude(const Result& result, const Context& context);

template <class OwnResult>
OwnResult concluded(OwnResult result, const Context& context) {
  conclude(result, context);
  return result;
}

}  // namespace shoal
