// Differential evolution (Storn and Price 1997) in which each member of the population has a limit on risk of
// its own. Most limits lie around the ceiling, whose place a short run knows only roughly. The others spread
// along the frontier. Every rule meets the same series, so a comparison has no noise between rounds.
#include "host/analyses/risk/search.hpp"

#include "host/analyses/risk/amounts.hpp"
#include "host/analyses/risk/measures.hpp"
#include "host/engine/workers.hpp"
#include "kernels/stream.hpp"

namespace shoal {
namespace {

using Point = std::vector<double>;

/// The numbers of limits around the ceiling and along the frontier.
struct LimitCounts {
  int near_ceiling;
  int along_frontier;
};
constexpr LimitCounts of_population{24, 8};
constexpr LimitCounts of_shortlist{41, 20};
constexpr int population = of_population.near_ceiling + of_population.along_frontier;

/// A manager can quote a rule with this many significant digits.
constexpr int rule_digits = 3;

class PilotJob final : public Job {
 public:
  PilotJob(const kernels::Experiment& experiment, std::uint64_t replicates)
      : experiment_(experiment), replicates_(replicates) {}

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    return {trial_size(experiment_, replicates_)};
  }
  [[nodiscard]] Task prepare(std::size_t /*task*/, const Team& /*team*/) const override {
    return {.experiment = experiment_};
  }

 private:
  const kernels::Experiment& experiment_;
  std::uint64_t replicates_;
};

class RangeSearch {
 public:
  RangeSearch(const RiskSetup& setup, const RulePattern& pattern, const Team& team)
      : settings_(setup.initial.settings.harvest),
        experiment_(setup.experiment),
        pattern_(pattern),
        open_(pattern.open_parameters()),
        team_(team),
        random_(setup.experiment.null.seed, kernels::Purpose::tuning) {}

  std::vector<Point> run() {
    members_ = first_members();
    evaluate(members_);
    constexpr std::size_t rounds_per_parameter = 8;
    for (std::size_t round = 0; round < rounds_per_parameter * open_.size(); ++round) evolve();
    return shortlist();
  }

  [[nodiscard]] std::size_t rules_searched() const { return known_.size(); }

 private:
  /// Rounds the values and keeps them within their ranges. A narrow range far from 0 gets more digits.
  [[nodiscard]] Point rounded(Point point) const {
    constexpr double finest_share = 1e-4;  // of a range; anything nearer its start is the start
    for (std::size_t i = 0; i < point.size(); ++i) {
      const auto [low, high] = open_[i].range;
      const bool is_at_start = point[i] < low + finest_share * (high - low);
      const int narrowness = std::max(static_cast<int>(std::log10(high / (high - low))), 0);
      if (point[i] == high) continue;
      point[i] = is_at_start ? low : std::clamp(significant(point[i], rule_digits + narrowness), low, high);
    }
    return point;
  }

  /// The most cautious corner of the ranges, which fishes least.
  [[nodiscard]] Point cautious_corner() const {
    using kernels::HarvestRule;
    Point corner;
    for (const RulePattern::Parameter& open : open_) {
      const auto field = open.key->field;
      const bool restrains = field == &HarvestRule::limit || field == &HarvestRule::trigger ||
                             field == &HarvestRule::max_change || field == &HarvestRule::min_quota;
      corner.push_back(restrains ? open.range.high : open.range.low);
    }
    // A ramp's limit is lowered towards the start of its range until it is under the trigger.
    for (std::size_t i = 0; i < corner.size(); ++i) {
      if (open_[i].key->field != &HarvestRule::limit) continue;
      for (double share = 1; !is_valid(pattern_.rule(corner)); share /= 2) {
        corner[i] = open_[i].range.low + share * (open_[i].range.high - open_[i].range.low);
        corner = rounded(corner);
      }
    }
    return corner;
  }

  /// A Latin hypercube. The cautious corner stands in for its first point, and for any invalid ramp that
  /// several further draws do not mend.
  std::vector<Point> first_members() {
    constexpr int most_draws = 100;
    std::vector<Point> points(population);
    const auto at_share = [&](std::size_t i, double share) {
      return open_[i].range.low + share * (open_[i].range.high - open_[i].range.low);
    };
    for (std::size_t i = 0; i < open_.size(); ++i) {
      random_.shuffle(points);
      for (int k = 0; k < population; ++k)
        points[k].push_back(at_share(i, (k + random_.uniform()) / population));
    }
    for (Point& point : points) {
      for (int draw = 0; draw < most_draws && !is_valid(pattern_.rule(rounded(point))); ++draw) {
        for (std::size_t i = 0; i < open_.size(); ++i) point[i] = at_share(i, random_.uniform());
      }
      point = is_valid(pattern_.rule(rounded(point))) ? rounded(point) : cautious_corner();
    }
    points.front() = cautious_corner();
    return points;
  }

  /// Simulates those of the points that are new.
  void evaluate(const std::vector<Point>& points) {
    std::set<Point> fresh;
    for (const Point& point : points) {
      if (!known_.contains(point)) fresh.insert(point);
    }
    if (fresh.empty()) return;
    experiment_.harvest.rules.clear();
    for (const Point& point : fresh) experiment_.harvest.rules.push_back(pattern_.rule(point));
    const Backend cpu(Context{.execution = {.backend = "cpu", .threads = team_.threads()}});
    const FinishedWork work = work_through(PilotJob(experiment_, settings_.pilot_replicates), cpu, team_);
    const TrialMeasures measures(experiment_.harvest, work.state.at(0).tally);
    std::size_t rule = 0;
    for (const Point& point : fresh) known_[point] = measures.worst(rule++, settings_.measure);
  }

  /// Less excess over the limit wins, and then more catch (Deb 2000).
  static bool is_better(const TrialMeasures::Worst& one, const TrialMeasures::Worst& other, double limit) {
    return std::pair(std::max(one.risk, limit), -one.mean_catch) <
           std::pair(std::max(other.risk, limit), -other.mean_catch);
  }

  [[nodiscard]] const Point& best_within(double limit) const {
    return std::min_element(
               known_.begin(), known_.end(),
               [&](const auto& one, const auto& other) { return is_better(one.second, other.second, limit); })
        ->first;
  }

  /// In rising order. Those around the ceiling cover five binomial standard errors each way.
  [[nodiscard]] std::vector<double> risk_limits(LimitCounts counts) const {
    constexpr double errors_each_way = 5;
    const double ceiling = settings_.ceiling;
    const double series = settings_.pilot_replicates;
    const double reach = errors_each_way * std::sqrt((ceiling * (1 - ceiling) + 1 / series) / series);
    std::vector<double> limits;
    limits.reserve(counts.near_ceiling + counts.along_frontier);
    for (int i = 0; i < counts.near_ceiling; ++i)
      limits.push_back(ceiling + reach * (2.0 * i / (counts.near_ceiling - 1) - 1));
    // The frontier is steepest at low risk, so the limits are closest there.
    const double least = known_.at(best_within(0)).risk;
    const double most = known_.at(best_within(1)).risk;
    for (int i = 0; i < counts.along_frontier; ++i) {
      const double share = static_cast<double>(i) / (counts.along_frontier - 1);
      limits.push_back(i + 1 == counts.along_frontier ? 1 : least + (most - least) * share * share);
    }
    std::sort(limits.begin(), limits.end());
    return limits;
  }

  /// Each member tries a step towards the best rule that is known within its limit, plus the difference
  /// between two members with similar limits. The step is cut short at the ends of the ranges.
  void evolve() {
    constexpr int neighbours = 16;
    const std::vector<double> limits = risk_limits(of_population);
    std::vector<Point> trials = members_;
    for (int k = 0; k < population; ++k) {
      const int first = std::clamp(k - neighbours / 2, 0, population - neighbours);
      const std::uint32_t offset = random_.below(neighbours);
      const Point& one = members_[first + offset];
      const Point& other = members_[first + (offset + 1 + random_.below(neighbours - 1)) % neighbours];
      const Point& best = best_within(limits[k]);
      const double pull = random_.uniform();
      const double spread = 0.3 + 0.6 * random_.uniform();
      Point trial = members_[k];
      for (std::size_t i = 0; i < trial.size(); ++i)
        trial[i] += pull * (best[i] - trial[i]) + spread * (one[i] - other[i]);
      if (is_valid(pattern_.rule(rounded(trial)))) trials[k] = rounded(trial);
    }
    evaluate(trials);
    for (int k = 0; k < population; ++k) {
      if (is_better(known_.at(trials[k]), known_.at(members_[k]), limits[k])) members_[k] = trials[k];
    }
  }

  /// The best rule within each limit. Rules between the least risky of those and the cautious corner are
  /// added for a ceiling that is too low for the pilot's series to resolve.
  [[nodiscard]] std::vector<Point> shortlist() const {
    std::set<Point> chosen;
    for (const double limit : risk_limits(of_shortlist)) chosen.insert(best_within(limit));
    const Point corner = cautious_corner();
    for (const double share : {0.02, 0.05, 0.1, 0.15, 0.2, 0.3, 0.5, 0.75, 1.0}) {
      Point between = best_within(0);
      for (std::size_t i = 0; i < between.size(); ++i) between[i] += share * (corner[i] - between[i]);
      if (is_valid(pattern_.rule(rounded(between)))) chosen.insert(rounded(between));
    }
    return {chosen.begin(), chosen.end()};
  }

  const HarvestSettings& settings_;
  kernels::Experiment experiment_;
  const RulePattern& pattern_;
  std::vector<RulePattern::Parameter> open_;
  const Team& team_;
  kernels::RandomStream random_;
  std::vector<Point> members_;
  std::map<Point, TrialMeasures::Worst> known_;
};

}  // namespace

Shortlist pilot_search(const RiskSetup& setup, const Team& team) {
  const Team silent = team.silent();
  Shortlist shortlist;
  for (const RulePattern& pattern : setup.patterns) {
    if (pattern.open_parameters().empty()) {
      shortlist.candidates.emplace_back(1);
      continue;
    }
    RangeSearch search(setup, pattern, silent);
    shortlist.candidates.push_back(search.run());
    shortlist.rules_searched += search.rules_searched();
  }
  return shortlist;
}

void check_shortlist(const Shortlist& shortlist, const std::vector<RulePattern>& patterns) {
  require_sound_tally(shortlist.candidates.size() == patterns.size());
  for (std::size_t pattern = 0; pattern < patterns.size(); ++pattern) {
    const std::vector<RulePattern::Parameter> open = patterns[pattern].open_parameters();
    require_sound_tally(!shortlist.candidates[pattern].empty());
    for (const Point& point : shortlist.candidates[pattern]) {
      require_sound_tally(point.size() == open.size() && is_valid(patterns[pattern].rule(point)));
      for (std::size_t i = 0; i < point.size(); ++i)
        require_sound_tally(open[i].range.low <= point[i] && point[i] <= open[i].range.high);
    }
  }
}

}  // namespace shoal
