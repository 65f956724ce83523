#include "host/sweep/sweep.hpp"

#include "host/engine/diagnosis.hpp"
#include "host/randomization/plan.hpp"
#include "host/randomization/statistics.hpp"
#include "host/sweep/influence.hpp"
#include "host/sweep/plan.hpp"

namespace shoal {
namespace {

/// These bound a thread's table of window scores, and the cache of fits.
constexpr std::size_t most_scorings = 128;
constexpr std::size_t most_cached_studies = 64;

/// Equal for points that can share a simulation.
std::string simulation_key(const Config& config) {
  Json settings = flat_settings(config, Scope::seed | Scope::fit | Scope::null);
  settings.erase("preset");
  settings.erase("recovery_level");
  return settings.dump();
}

Json tidy_rows(const Json& points) {
  Json rows = Json::array();
  for (std::size_t index = 0; index < points.size(); ++index) {
    const Json& point = points[index];
    const Json start = joined({{"point", index}}, point["settings"]);
    if (point.contains("reason")) rows.push_back(joined(start, {{"reason", point["reason"]}}));
    if (point["statistics"].is_null()) continue;
    for (Json row : named_rows(point["statistics"], "statistic")) {
      row["replicates_used"] = row["replicates"];  // `replicates` may be an axis.
      row.erase("replicates");
      rows.push_back(joined(start, row));
    }
  }
  return rows;
}

}  // namespace

SweepJob::SweepJob(TestInput input, const Config& config, Json plan)
    : input_(std::move(input)), config_(config), plan_(std::move(plan)) {
  if (config.flag("per_stock"))
    throw InputError(
        "a sweep tests the stocks together. Remove per_stock, or narrow the input with --stock.");
  const std::size_t stocks = input_.tables.empty() ? input_.stocks.size() : input_.tables.front().rows.size();
  std::unordered_map<std::string, std::size_t> open_tasks;
  for (Json& settings : plan_points(plan_, config)) {
    Point& point = points_.emplace_back();
    point.settings = std::move(settings);
    try {
      const Config own = config_of(point);
      make_scoring(own);
      std::size_t& task = open_tasks.try_emplace(simulation_key(own), task_points_.size()).first->second;
      if (task < task_points_.size() && task_points_[task].size() == most_scorings)
        task = task_points_.size();
      task_points_.resize(std::max(task_points_.size(), task + 1));
      sizes_.resize(task_points_.size());
      point.task = task;
      point.scoring = task_points_[task].size();
      task_points_[task].push_back(points_.size() - 1);
      sizes_[task] = {static_cast<std::uint64_t>(own.integer("replicates")),
                      replicate_cost(stocks, own.integer("years"), point.scoring + 1)};
    } catch (const InputError& error) {
      point.reason = error.what();
    }
  }
  if (sizes_.empty())
    throw input_error("no point of the plan can run. The first: {}", points_.front().reason);
}

Config SweepJob::config_of(const Point& point) const {
  Config own = config_;
  for (const auto& entry : point.settings.items()) assign(own, entry.key(), entry.value(), "the plan");
  return own;
}

std::shared_ptr<const Study> SweepJob::study_for(const Config& config) const {
  const std::string key = fit_settings(config).dump();
  {
    const std::lock_guard lock(mutex_);
    if (const auto cached = studies_.find(key); cached != studies_.end()) return cached->second;
  }
  auto study = std::make_shared<const Study>(make_study(input_, config));
  const std::lock_guard lock(mutex_);
  if (studies_.size() == most_cached_studies) studies_.clear();
  return studies_[key] = study;
}

Task SweepJob::prepare(std::size_t task) const {
  const Config first = config_of(points_[task_points_[task].front()]);
  const std::shared_ptr<const Study> study = study_for(first);
  kernels::Experiment experiment = pooled_test(*study, first);
  Json observed = Json::array();
  for (const std::size_t point : task_points_[task]) {
    const Config own = config_of(points_[point]);
    experiment.scorings.push_back(make_scoring(own));
    observed.push_back(observe(*study, experiment.scorings.back(), own.number("peak.coverage")));
  }
  return statistics_task(std::move(experiment), *study, observed);
}

Result SweepJob::finish(const Progress& progress) const {
  Json points = Json::array();
  std::vector<std::string> reasons;
  std::optional<Config> first_that_ran;
  std::uint64_t series = 0;
  for (const Point& point : points_) {
    const std::string& reason = point.reason.empty() ? progress.at(point.task).failure : point.reason;
    if (!reason.empty()) {
      points.push_back({{"settings", point.settings}, {"statistics", nullptr}, {"reason", reason}});
      reasons.push_back(reason);
      continue;
    }
    const TaskProgress& done = progress.at(point.task);
    const std::uint64_t own_series =
        sizes_[point.task].replicates * done.facts.at("stocks").get<std::uint64_t>();
    if (point.scoring == 0) series += own_series;
    if (!first_that_ran) first_that_ran = config_of(point);
    points.push_back(
        {{"settings", point.settings},
         {"stocks", done.facts.at("stocks")},
         {"fitted_stocks", done.facts.at("fitted_stocks")},
         {"attempts_per_series", attempts_json(done.tally.rejected, own_series)["attempts_per_series"]},
         {"statistics", statistics_json(done, point.scoring)}});
  }
  if (!first_that_ran) throw input_error("no point of the plan could run. The first: {}", reasons.front());

  Result result;
  const std::shared_ptr<const Study> study = study_for(*first_that_ran);
  result.warnings = study->warnings;
  if (!reasons.empty()) {
    result.warnings.push_back(fmt::format("{} could not run; each is recorded with its reason. The first: {}",
                                          counted(reasons.size(), "point"), reasons.front()));
  }
  result.summary = {
      {"plan", plan_}, {"simulations", sizes_.size()}, {"series", series}, {"failed_points", reasons.size()}};
  const Json given = given_settings(config_, Scope::test);
  const Json all = flat_settings(config_, Scope::test);
  for (const auto& entry : all.items()) {
    if (plan_["axes"].contains("preset") && !given.contains(entry.key()))
      result.summary["from_preset"].push_back(entry.key());
  }
  result.add_table("influence", axis_influence(points, plan_));
  study->left_out.report(result);
  const auto shared = std::make_shared<const Json>(points);
  result.files.push_back({"points.csv", [shared](std::ostream& out) { write_csv(out, tidy_rows(*shared)); }});
  with_room(result.summary)["points"] = std::move(points);
  return result;
}

Result SweepJob::preview() const {
  Json points = Json::array();
  for (const Point& point : points_) {
    points.push_back({{"settings", point.settings}});
    if (!point.reason.empty()) points.back()["reason"] = point.reason;
  }
  Result result;
  result.summary = {{"dry_run", true}, {"plan", plan_}, {"simulations", sizes_.size()}, {"points", points}};
  return result;
}

}  // namespace shoal
