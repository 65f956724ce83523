#include "host/analyses/common/read_model.hpp"

#include <algorithm>

#include "host/core/embedded.hpp"
#include "host/core/files.hpp"
#include "host/core/json.hpp"
#include "host/core/values.hpp"

namespace shoal {

std::string read_stored_model(const std::string& path, const ModelKind& kind, Field model,
                              const std::function<void()>& check) {
  const std::string text = path.empty() ? std::string(embedded_file(kind.embedded)) : read_bytes(path);
  const Value stored = parse_json(text, path);
  const auto has = [&](const std::string& name) {
    return stored.is_record() && stored.record().contains(name);
  };
  if (!std::all_of(kind.needed_fields.begin(), kind.needed_fields.end(), has)) {
    throw input_error("{}: this is not a model of the right kind. Give the model.json that {} wrote.", path,
                      command_line(kind.command, {option("--out", placeholder("DIR"))}));
  }
  const Value& format = stored.record()["format_version"];
  if (!format.is_whole() || format.number() < 1 || format.number() > kind.newest_format) {
    throw input_error("{}: format_version is {}, but this shoal reads up to {}. Use a newer shoal.", path,
                      written(format), kind.newest_format);
  }
  try {
    model.read(stored);
    check();
  } catch (const InputError& error) {
    throw input_error("{}: the model is damaged ({}). Train it again.", path, message_of(error));
  }
  return hash_of(text);
}

}  // namespace shoal
