#include "host/engine/cluster/launcher.hpp"

#include <unistd.h>

#include <cerrno>
#include <charconv>
#include <fstream>

#include "host/core/text.hpp"
#include "kernels/checks.hpp"

namespace shoal {
namespace {

class Variables {
 public:
  explicit Variables(const Surroundings& surroundings) : variable_(surroundings.variable) {}

  [[nodiscard]] std::string_view text(const char* name) const {
    const char* value = variable_(name);
    return value == nullptr ? "" : value;
  }

  [[nodiscard]] bool has(const char* name) const { return !text(name).empty(); }

  /// Returns the value of the first of these variables that holds a number.
  [[nodiscard]] std::optional<int> number(std::initializer_list<const char*> names) const {
    for (const char* name : names) {
      const std::string_view digits = text(name);
      int value = 0;
      if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec == std::errc())
        return value;
    }
    return std::nullopt;
  }

 private:
  std::function<const char*(const char*)> variable_;
};

Launch open_mpi_launch(const Variables& variables, const std::string& program) {
  return {
      .launcher = Launcher::open_mpi,
      .task = variables.number({"OMPI_COMM_WORLD_RANK"}).value_or(0),
      .tasks = variables.number({"OMPI_COMM_WORLD_SIZE"}),
      .is_replica = variables.text("OMPI_COMMAND") == program && variables.text("OMPI_NUM_APP_CTX") == "1"};
}

Launch pmi_launch(const Variables& variables, Launcher launcher) {
  return {.launcher = launcher,
          .task = variables.number({"PMI_RANK", "PMI_ID", "PALS_RANKID", "PMIX_RANK"}).value_or(0),
          .tasks = variables.number({"PMI_SIZE"}),
          .pmi_socket = variables.number({"PMI_FD"})};
}

Launch slurm_launch(const Variables& variables, const Surroundings& surroundings) {
  Launch launch{.launcher = Launcher::slurm,
                .wiring = Wiring::none,
                .task = variables.number({"SLURM_PROCID"}).value_or(0),
                .tasks = variables.number({"SLURM_STEP_NUM_TASKS"})};
  if (variables.has("PMI_FD") || variables.has("PMI_RANK")) launch.wiring = Wiring::pmi;
  if (variables.has("PMIX_RANK")) launch.wiring = Wiring::pmix;
  if (variables.has("PALS_RANKID")) launch.wiring = Wiring::own;
  // Only the first task of `srun --pty bash` gets the user's commands, so it would wait for the others for
  // ever. A step that is started from that shell inherits the variable, but not the terminal.
  const bool is_in_shell =
      variables.has("SLURM_PTY_PORT") && launch.task == 0 && surroundings.parent != "slurmstepd";
  return is_in_shell && (surroundings.has_terminal || launch.wiring == Wiring::none) ? Launch() : launch;
}

const char* launcher_name(Launcher launcher) {
  switch (launcher) {
    case Launcher::none: return "no launcher";
    case Launcher::open_mpi: return "Open MPI's launcher";
    case Launcher::mpich: return "MPICH's launcher";
    case Launcher::pals: return "PALS";
    case Launcher::slurm: return "Slurm";
    case Launcher::pmi: return "a PMI launcher";
    case Launcher::pmix: return "a PMIx launcher";
  }
  SHOAL_UNREACHABLE();
}

}  // namespace

std::string Launch::description() const {
  return fmt::format("{} started {}", launcher_name(launcher),
                     tasks ? counted(*tasks, "task") : fmt::format("this as task {}", task));
}

Surroundings own_surroundings() {
  Surroundings surroundings{.variable = [](const char* name) { return std::getenv(name); },
                            .program = program_invocation_short_name};
  if (std::getenv("SLURM_PTY_PORT") == nullptr) return surroundings;  // The rest is for `srun --pty`.
  std::getline(std::ifstream(fmt::format("/proc/{}/comm", getppid())), surroundings.parent);
  surroundings.has_terminal = std::ifstream("/dev/tty").is_open();
  return surroundings;
}

Launch find_launch(const Surroundings& surroundings) {
  const Variables variables(surroundings);
  // A launcher that runs inside a Slurm step inherits the step's variables, so test for its own first.
  if (variables.has("OMPI_COMM_WORLD_SIZE")) return open_mpi_launch(variables, surroundings.program);
  if (variables.has("MPI_LOCALNRANKS") || variables.has("PMI_PORT"))
    return pmi_launch(variables, Launcher::mpich);
  // A batch script has SLURM_NTASKS too, but only a job step has SLURM_STEP_NUM_TASKS.
  const std::optional<int> step_tasks = variables.number({"SLURM_STEP_NUM_TASKS"});
  const std::optional<int> pmi_tasks = variables.number({"PMI_SIZE"});
  const bool has_other_pmi = pmi_tasks && pmi_tasks != step_tasks;
  const bool has_other_pmix =
      variables.has("PMIX_NAMESPACE") && !variables.text("PMIX_NAMESPACE").starts_with("slurm");
  if (step_tasks && !has_other_pmi && !has_other_pmix) return slurm_launch(variables, surroundings);
  if (variables.has("PALS_RANKID")) return pmi_launch(variables, Launcher::pals);
  if (pmi_tasks || variables.has("PMI_RANK")) return pmi_launch(variables, Launcher::pmi);
  if (variables.has("PMIX_RANK")) return pmi_launch(variables, Launcher::pmix);
  return {};
}

}  // namespace shoal
