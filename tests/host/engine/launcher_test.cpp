#include "host/engine/cluster/launcher.hpp"

#include "tests/support/support.hpp"

namespace shoal::test {
namespace {

/// `variables` are as a shell would set them.
Launch launch_with(const std::string& variables, Surroundings surroundings = {.program = "shoal"}) {
  std::map<std::string, std::string> values;
  std::istringstream words(variables);
  for (std::string word; words >> word;)
    values[word.substr(0, word.find('='))] = word.substr(word.find('=') + 1);
  surroundings.variable = [&](const char* name) {
    return values.contains(name) ? values[name].c_str() : nullptr;
  };
  return find_launch(surroundings);
}

TEST(Launchers, EachIsToldFromTheOthers) {
  struct Expected {
    std::string variables;
    Launcher launcher;
    std::optional<int> tasks;
  };
  const std::string step = "SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=2 ";
  // mpirun starts its helpers as a step, with one task on each node.
  const std::string helpers = "SLURM_STEP_NUM_TASKS=1 SLURM_PROCID=0 ";
  const std::vector<Expected> cases{
      {"OMPI_COMM_WORLD_SIZE=4 OMPI_COMM_WORLD_RANK=2 PMIX_RANK=2", Launcher::open_mpi, 4},
      {"MPI_LOCALNRANKS=4 PMI_SIZE=4 PMI_RANK=2 PMI_FD=6", Launcher::mpich, 4},
      {"MPI_LOCALNRANKS=4 PMI_PORT=node:4000 PMI_ID=2", Launcher::mpich, std::nullopt},
      {"PALS_RANKID=2 PMIX_RANK=2", Launcher::pals, std::nullopt},
      {"PALS_RANKID=2 PMI_RANK=2 PMI_SIZE=4", Launcher::pals, 4},
      {"PMIX_RANK=2", Launcher::pmix, std::nullopt},
      {"PMI_RANK=2 PMI_SIZE=4", Launcher::pmi, 4},
      {step, Launcher::slurm, 4},
      {step + "PMI_RANK=2 PMI_SIZE=4", Launcher::slurm, 4},
      {step + "PMIX_RANK=2 PMIX_NAMESPACE=slurm.pmix.7.0", Launcher::slurm, 4},
      {helpers + "OMPI_COMM_WORLD_SIZE=4 OMPI_COMM_WORLD_RANK=2", Launcher::open_mpi, 4},
      {helpers + "MPI_LOCALNRANKS=4 PMI_SIZE=4 PMI_RANK=2", Launcher::mpich, 4},
      {helpers + "PMIX_RANK=2 PMIX_NAMESPACE=prterun-1", Launcher::pmix, std::nullopt}};
  for (const Expected& expected : cases) {
    const Launch launch = launch_with(expected.variables);
    EXPECT_EQ(launch.launcher, expected.launcher) << expected.variables;
    EXPECT_EQ(launch.tasks, expected.tasks) << expected.variables;
    EXPECT_EQ(launch.task, 2) << expected.variables;
  }
}

TEST(Launchers, ABatchScriptAndAStepOfOneTaskAreAlone) {
  for (const char* variables : {"", "SLURM_NTASKS=4 SLURM_PROCID=0", "SLURM_STEP_NUM_TASKS=1", "PMI_SIZE="})
    EXPECT_TRUE(launch_with(variables).is_alone()) << variables;
}

TEST(Launchers, SlurmsKindOfMpiIsRead) {
  EXPECT_EQ(launch_with("SLURM_STEP_NUM_TASKS=2").wiring, Wiring::none);
  EXPECT_EQ(launch_with("SLURM_STEP_NUM_TASKS=2 PMI_FD=5").wiring, Wiring::pmi);
  EXPECT_EQ(launch_with("SLURM_STEP_NUM_TASKS=2 PMIX_RANK=0").wiring, Wiring::pmix);
}

TEST(Launchers, AnInteractiveShellIsAloneButAStepStartedFromItIsNot) {
  const std::string variables = "SLURM_STEP_NUM_TASKS=4 SLURM_PROCID=0 SLURM_PTY_PORT=4000 PMIX_RANK=0";
  EXPECT_TRUE(launch_with(variables, {.parent = "bash", .has_terminal = true}).is_alone());
  EXPECT_EQ(launch_with(variables, {.parent = "bash"}).tasks, 4);
  EXPECT_EQ(launch_with(variables, {.parent = "slurmstepd", .has_terminal = true}).tasks, 4);
}

}  // namespace
}  // namespace shoal::test
