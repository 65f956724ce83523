#include "tests/support/workplace.hpp"

#include "host/core/files.hpp"

namespace shoal::test {
namespace {

std::string folder_of_build(const std::string& mpi) { return SHOAL_BINARY_DIR "/mpi/" + mpi; }

}  // namespace

Workplace::Workplace() { std::filesystem::copy_file(example("series"), path / "x.csv"); }

Finished Workplace::run(const std::string& commands) const {
  return shell(fmt::format("cd {}\n{}", path.string(), commands));
}

Finished Workplace::run_isolated(const std::string& mpi, const std::string& commands) const {
  const Scratch scratch;
  return run(fmt::format("PATH='{}':$PATH '{}' bash {}", folder_of_build(mpi),
                         source_path("tests/support/isolated"), scratch.write("commands", commands)));
}

std::string Workplace::must(const std::string& commands) const {
  const Finished finished = run("set -e\n" + commands);
  EXPECT_EQ(finished.status, 0) << commands << "\n" << finished.err;
  return finished.out;
}

std::string Workplace::refusal(const std::string& commands, int status) const {
  const Finished finished = run(commands);
  EXPECT_EQ(finished.status, status) << commands << "\n" << finished.err;
  return finished.err;
}

std::string Workplace::read(const std::string& name) const { return read_bytes(*this / name); }

bool Workplace::has(const std::string& name) const { return is_there(path / name); }

Contents Workplace::contents(const std::string& folder) const {
  Contents files;
  for (const std::string& name : names_in(path / folder)) {
    if (std::filesystem::is_regular_file(path / folder / name))
      files[name] = read_bytes(path / folder / name);
  }
  return files;
}

bool can_run_isolated(const std::string& mpi) {
  return is_there(folder_of_build(mpi) + "/shoal") && Workplace().run_isolated(mpi, "true").status == 0;
}

}  // namespace shoal::test
