// Takes the place of MPI in a build without it. With one rank, no message is ever passed.
#include <cstdlib>

#include "host/engine/cluster/cluster.hpp"

namespace shoal {
namespace {

InputError no_mpi() {
  return InputError(
      "this shoal was built without MPI, so every task would repeat the whole job. Build it with MPI, or "
      "split the job with --shard and start each shard as a step of one task.");
}

}  // namespace

Cluster::Cluster() {
  if (launched_tasks() > 1) throw no_mpi();
}

Cluster::~Cluster() = default;

bool Cluster::is_built_in() { return false; }
void Cluster::send(int /*to*/, const std::string& /*message*/) const { throw no_mpi(); }
std::optional<int> Cluster::poll() const { throw no_mpi(); }
std::string Cluster::receive(int /*from*/) const { throw no_mpi(); }
void Cluster::abort(int status) const { std::_Exit(status); }

}  // namespace shoal
