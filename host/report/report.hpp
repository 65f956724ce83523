#pragma once

#include "host/report/presentation.hpp"

namespace shoal {

/// The short tables and the conclusion, in lines of at most `width` columns.
std::string terminal_text(const Presentation& presentation, std::size_t width);

/// The report alone, with no links to the figures' files.
std::string report_html(const Presentation& presentation);

/// Each figure's SVG, and report.html.
std::vector<OutputFile> report_files(const Presentation& presentation);

}  // namespace shoal
