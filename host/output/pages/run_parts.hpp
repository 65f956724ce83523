// The parts of `shoal run`'s output for one stock at a time, and for groups.
#pragma once

#include "host/output/page.hpp"
#include "shoal/run.hpp"

namespace shoal {

Page per_stock_page(const RunResult& result);

void add_groups(Page& page, const RunResult& result);
void add_group_figures(Figures& figures, const RunResult& result);
OutputFile groups_file(const RunResult& result);
OutputFile group_statistics_file(const RunResult& result);

}  // namespace shoal
