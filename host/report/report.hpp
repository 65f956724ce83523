// Everything here works from stored JSON alone, so that `shoal report` can draw a result again.
#pragma once

#include "host/io/csv.hpp"

namespace shoal {

/// The short table and the conclusion.
std::string terminal_text(const Json& summary);

/// report.html and each figure's SVG.
std::vector<OutputFile> report_files(const Json& summary, const Json& figure_data);

/// The settings of a result, as a file for --config or, for a sweep, as a plan.
std::string repeat_toml(const Json& summary);

}  // namespace shoal
