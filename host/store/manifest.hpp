// The hidden file of an output folder that lists what shoal wrote there (docs/output.md).
#pragma once

#include <filesystem>
#include <map>

#include "shoal/output.hpp"

namespace shoal {

/// Each file's hash, by name. It is empty where only the name is known.
using Manifest = std::map<std::string, std::string>;

/// Empty if the folder has none.
Manifest read_manifest(const std::filesystem::path& folder);

OutputFile manifest_file(const Manifest& manifest);

}  // namespace shoal
