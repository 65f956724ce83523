// The commands whose work is a Job.
#pragma once

#include "host/cli/session.hpp"

namespace shoal {

/// `run`, `sweep`, `calibrate` and `risk`.
int simulate(Session& session);
int merge_shards(Session& session);

}  // namespace shoal
