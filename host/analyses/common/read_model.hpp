// Reads the model.json that a training command wrote.
#pragma once

#include <functional>

#include "host/core/message.hpp"
#include "shoal/fields.hpp"

namespace shoal {

struct ModelKind {
  const char* embedded;  ///< the name of the model file that is built into shoal
  const char* command;   ///< the command that trains such a model
  Names needed_fields;
  int newest_format = 1;
};

/// Fills `model` from the file, or from the built-in model if `path` is empty, and returns the file's hash.
/// `check` should throw InputError if the model that was read is invalid.
std::string read_stored_model(const std::string& path, const ModelKind& kind, Field model,
                              const std::function<void()>& check);

}  // namespace shoal
