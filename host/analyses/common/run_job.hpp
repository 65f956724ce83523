#pragma once

#include "host/analyses/common/analysis.hpp"
#include "host/engine/workers.hpp"

namespace shoal {

/// Runs the whole job in this process.
template <class JobResult>
JobResult run_job(const JobFor<JobResult>& job, const Context& context) {
  const Team team(context);
  const FinishedWork work = work_through(job, Backend(context, Demand::of(job.sizes())), team);
  JobResult result = job.finish(work.state, team.silent());
  result.ran_on = work.ran_on;
  return concluded(std::move(result), context);
}

}  // namespace shoal
