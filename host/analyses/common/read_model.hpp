// A model.json, which a training command wrote.
#pragma once

#include <functional>

#include "host/core/message.hpp"
#include "shoal/fields.hpp"

namespace shoal {

struct ModelKind {
  const char* embedded;  ///< the name of the one that ships
  const char* command;   ///< that trains one
  Names needed_fields;
  int newest_format = 1;
};

/// Fills `model` from the file, or with no path from the one that ships, and returns the file's hash. `check`
/// throws InputError if what was read is not sound.
std::string read_stored_model(const std::string& path, const ModelKind& kind, Field model,
                              const std::function<void()>& check);

}  // namespace shoal
