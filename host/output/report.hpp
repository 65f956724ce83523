#pragma once

#include "host/output/presentation.hpp"

namespace shoal {

/// The short table and the conclusion.
std::string terminal_text(const Presentation& presentation);

/// Each figure's SVG, and report.html.
std::vector<OutputFile> report_files(const Presentation& presentation);

}  // namespace shoal
