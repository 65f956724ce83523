// The commands whose work is a Job.
#pragma once

#include "host/cli/session.hpp"
#include "host/fit/study.hpp"

namespace shoal {

/// `run`, `sweep`, `calibrate` and `risk`.
int simulate(Session& session);
int merge_shards(Session& session);

/// The series or the fit table that the command line names; or else the embedded tables.
TestInput read_input(Session& session);

}  // namespace shoal
