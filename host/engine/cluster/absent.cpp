// Takes the place of MPI in a build without it. With one rank, no message is ever passed.
#include <cstdlib>

#include "host/engine/cluster/mpi.hpp"

namespace shoal::mpi {

Library library() { return Library::none; }
Membership start(int /*group*/) { return {}; }
void send(int /*to*/, const std::string& /*message*/) { std::abort(); }
std::optional<int> poll() { return std::nullopt; }
std::string receive(int /*from*/) { std::abort(); }
int agree_on(int status) { return status; }
void finish() {}
void abort(int status) { std::_Exit(status); }

}  // namespace shoal::mpi
