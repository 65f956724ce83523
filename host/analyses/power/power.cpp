#include "host/analyses/power/power.hpp"

#include "host/analyses/common/run_job.hpp"
#include "host/analyses/common/unused_settings.hpp"
#include "host/analyses/power/rates.hpp"
#include "host/analyses/randomization/statistics.hpp"

namespace shoal {
namespace {

/// The worst-case P depends on the real stocks' z, which would be too noisy with a study's few replicates.
constexpr std::uint64_t least_real_replicates = 1000;

/// Task 0 tests the real stocks. Then come study 1 of each world, study 2 of each, and so on, so that a
/// stored job can be extended.
class PowerJob final : public JobFor<PowerResult> {
 public:
  PowerJob(FittedData real, std::vector<Variability> fitted, PowerResult initial)
      : initial_(std::move(initial)),
        settings_(initial_.settings),
        real_(pooled_setup(std::move(real), settings_)),
        own_(real_.experiment()),
        maker_{.settings = settings_.worlds,
               .fitted = std::move(fitted),
               .pool = own_.pool,
               .stocks = own_.null.slots} {
    check_study_count(settings_.studies, every_world.size());
    const int longest = *std::max_element(own_.pool.begin(), own_.pool.end());
    if (longest > settings_.worlds.years) {
      throw input_error("power.years is {}, but the longest window is {} years. Raise it to that or more.",
                        settings_.worlds.years, longest);
    }
    initial_.stocks = own_.null.slots;
    initial_.real_replicates = std::max(settings_.null.replicates, least_real_replicates);
    add_warnings(real_.fits->warnings, initial_);
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    std::vector<TaskSize> sizes(1 + settings_.studies * every_world.size(),
                                real_.size().of_study(settings_.null.replicates));
    sizes.front() = real_.size();
    sizes.front().replicates = initial_.real_replicates;
    return sizes;
  }

  [[nodiscard]] bool survives_failure(std::size_t task) const override { return task > 0; }

  [[nodiscard]] Task prepare(std::size_t task, const Team& team) const override {
    if (task == 0) return real_.task();
    const World world = every_world[world_of(task)];
    const StudySeeds seeds = study_seeds(settings_.null.seed, study_of(task));
    const std::vector<Stock> stocks = world.nature == Nature::own
                                          ? studies_.unfished_stocks(own_, seeds.stocks, team)
                                          : maker_.study(world, seeds.stocks, team);
    return studies_.test_again(real_, stocks, seeds.test, team).task();
  }

  [[nodiscard]] PowerResult finish(const JobState& state, const Team& team) const override {
    WorldValues values;
    StudyFailures failures;
    for (const auto& [task, done] : state) {
      team.check_stop();
      if (task == 0) continue;
      if (done.failure.empty()) {
        add_study(values[world_of(task)], study_of(task), done, 0);
      } else {
        failures.add(done.failure);
      }
    }
    require_unfished_studies(values, failures);

    PowerResult result = initial_;
    result.failed_studies = failures.count;
    failures.warn(result);
    const std::vector<TestedStatistic> real = tested_statistics(state.at(0), 0);
    for (int index = 0; index < statistic::count; ++index)
      result.statistics.push_back(
          statistic_power(values, index, real[index], settings_.scoring.significance));
    leave_out(real_.fits->left_out, result);
    return result;
  }

 private:
  static std::size_t world_of(std::size_t task) { return (task - 1) % every_world.size(); }
  static std::size_t study_of(std::size_t task) { return (task - 1) / every_world.size() + 1; }

  /// The worst-case P is a maximum over all the unfished worlds, so each must have a study that was tested.
  static void require_unfished_studies(const WorldValues& values, const StudyFailures& failures) {
    for (std::size_t world = 0; world < every_world.size(); ++world) {
      if (every_world[world].fishing != Fishing::none || !values[world].front().empty()) continue;
      throw input_error("no study of the unfished world \"{}\" could be tested. The first failure: {}",
                        name_of(every_world[world].nature), failures.first);
    }
  }

  PowerResult initial_;
  const PowerSettings& settings_;
  TestSetup real_;
  kernels::Experiment own_;
  WorldMaker maker_;
  StudyMaker studies_;
};

}  // namespace

std::vector<Record> PowerResult::headline_worlds() const {
  const StatisticPower& headline = statistics.at(0);
  std::vector<Record> rows;
  for (const WorldPower& world : headline.worlds) {
    Record& row = rows.emplace_back();
    row.set("preset", name_of(settings.null.fit.preset));
    const Value fields = Field(world).value();
    for (const auto& [name, value] : fields.record()) {
      if (name == "mean") {
        row.set(headline.name, value);
      } else if (name == "sd") {
        row.set(headline.name + "_sd", value);
      } else {
        row.set(name, value);
      }
    }
  }
  return rows;
}

std::unique_ptr<JobFor<PowerResult>> make_power_job(const TestData& data, const PowerSettings& settings,
                                                    const Team& team) {
  auto initial = begun<PowerResult>(settings);
  take_input(data, initial);
  UnusedSettings unused = unused_in_test(settings);
  // The worlds are made from fits of the production model, whichever model the test has.
  for (UnusedKeys& reason : unused) {
    std::erase(reason.keys, "production.floor");
    std::erase(reason.keys, "production.mortality");
  }
  warn_of_unused(unused, initial);
  std::vector<Variability> fitted = fitted_variability(data, settings.null.fit, team.silent());
  return std::make_unique<PowerJob>(fit_data(data, settings.null.fit, team.silent()), std::move(fitted),
                                    std::move(initial));
}

PowerResult power(const TestData& data, const PowerSettings& settings, const Context& context) {
  return run_job(*make_power_job(data, settings, Team(context)), context);
}

}  // namespace shoal
