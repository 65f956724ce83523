#include <cstring>

#include "host/config/config.hpp"
#include "host/engine/diagnosis.hpp"
#include "host/randomization/curves.hpp"
#include "host/randomization/jobs.hpp"
#include "host/randomization/plan.hpp"
#include "host/randomization/statistics.hpp"
#include "kernels/reference/attempt.hpp"

namespace shoal {
namespace {

constexpr std::size_t statistic_records = 0;
constexpr std::uint64_t most_kept_replicates = 10'000'000;
constexpr std::size_t series_in_report = 6;

using Record = std::array<float, Stat::count>;

void for_each_record(const Records& records, std::uint64_t limit,
                     const std::function<void(std::uint64_t, const Record&)>& visit) {
  for (const auto& [first, bytes] : records) {
    for (std::size_t i = 0; i < bytes.size() / sizeof(Record) && first + i < limit; ++i) {
      Record record;
      std::memcpy(record.data(), &bytes[i * sizeof(Record)], sizeof(Record));
      visit(first + i, record);
    }
  }
}

/// About 30 bins. A statistic that moves in steps gets a whole number of them in each bin, or the bars would
/// ripple.
Json histogram(const std::vector<double>& values, double step) {
  if (values.empty()) return nullptr;
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  double width = std::max((*highest - *lowest) / 30, 1e-6);
  if (step > 0) width = step * std::ceil(width / step);
  const double start = *lowest - step / 2;
  std::vector<double> shares(static_cast<std::size_t>((*highest - start) / width) + 1);
  for (const double value : values) shares[static_cast<std::size_t>((value - start) / width)] += 1;
  for (double& share : shares) share /= static_cast<double>(values.size());
  return {{"start", start}, {"width", width}, {"shares", shares}};
}

class PooledJob final : public Job {
 public:
  PooledJob(Study study, const Config& config)
      : study_(std::move(study)),
        config_(config),
        replicates_(config.integer("replicates")),
        experiment_(pooled_test(study_, config)) {
    experiment_.scorings = {make_scoring(config)};
    add_curve_grids(experiment_, config);
    observed_ = Json::array({observe(study_, experiment_.scorings[0], config.number("peak.coverage"))});
    if (config.flag("keep.replicates") && replicates_ > most_kept_replicates) {
      throw input_error(
          "each replicate's statistics can be kept for at most {} replicates. Lower --replicates, or drop "
          "--write-replicates.",
          with_commas(most_kept_replicates));
    }
  }

  [[nodiscard]] std::vector<TaskSize> sizes() const override {
    return {{replicates_, replicate_cost(experiment_.null.slots, experiment_.null.years)}};
  }

  [[nodiscard]] Task prepare(std::size_t /*task*/) const override {
    Task task = statistics_task(experiment_, study_, observed_);
    const std::uint64_t kept =
        config_.flag("keep.replicates") ? replicates_ : config_.integer("keep.envelope");
    task.tally = [statistics = task.tally, curves = curve_tally(), kept, slots = experiment_.null.slots](
                     const kernels::Outcome& outcome, std::uint64_t first, Tally& tally) {
      statistics(outcome, first, tally);
      curves.add(outcome, first, tally);
      if (first >= kept) return;
      Bytes& bytes = tally.records[statistic_records][first];
      bytes.resize(std::min<std::size_t>(outcome.replicates, kept - first) * sizeof(Record));
      for (std::size_t i = 0; i < bytes.size() / sizeof(Record); ++i) {
        const Statistics values = simulated_statistics(outcome, 0, slots, i);
        Record record;
        std::transform(values.begin(), values.end(), record.begin(),
                       [](double value) { return static_cast<float>(value); });
        std::memcpy(&bytes[i * sizeof(Record)], record.data(), sizeof(Record));
      }
    };
    return task;
  }

  [[nodiscard]] Result finish(const Progress& progress) const override {
    const TaskProgress& done = progress.at(0);
    Result result;
    result.warnings = study_.warnings;
    result.summary = {{"preset", config_.text("preset")},
                      {"replicates", replicates_},
                      {"stocks", study_.table.rows.size()},
                      {"fitted_stocks", study_.fitted().size()}};
    result.summary.update(attempts_json(done.tally.rejected, replicates_ * experiment_.null.slots));
    result.summary["statistics"] = statistics_json(done, 0);
    result.files = {
        csv_file("statistics.csv", named_rows(result.summary["statistics"], "statistic")),
        {"fits.csv", [table = study_.table](std::ostream& out) { write_csv(out, fit_table_rows(table)); }}};
    curve_tally().report(done.tally, study_, config_.number("significance"), result);
    study_.left_out.report(result);
    if (config_.flag("keep.replicates"))
      result.files.push_back(replicates_file(done.tally.records[statistic_records]));
    if (config_.integer("keep.series") > 0) result.files.push_back(series_file());
    result.figure_data = {
        {"histograms", histograms(done.tally)}, {"density", density()}, {"series", example_series()}};
    return result;
  }

 private:
  [[nodiscard]] CurveTally curve_tally() const {
    return {experiment_, statistics_counts(1), static_cast<std::uint64_t>(config_.integer("keep.envelope"))};
  }

  [[nodiscard]] OutputFile replicates_file(const Records& records) const {
    return {"replicates.csv", [records, names = observed_[0]](std::ostream& out) {
              out << "replicate";
              for (const Json& statistic : names) out << ',' << text(statistic["name"]);
              for_each_record(records, UINT64_MAX, [&](std::uint64_t replicate, const Record& record) {
                out << '\n' << replicate;
                for (const float value : record)
                  out << ',' << (present(value) ? fmt::format("{}", value) : "");
              });
              out << '\n';
            }};
  }

  [[nodiscard]] OutputFile series_file() const {
    return {"simulated_series.csv",
            [experiment = experiment_, count = small_integer(config_, "keep.series")](std::ostream& out) {
              out << "series,replicate,slot,beta,sigma,year,biomass\n";
              for (int series = 0; series < count; ++series) {
                const auto [replicate, slot] = std::div(series, experiment.null.slots);
                const SampledWindow window = sample_window(experiment, replicate, slot);
                for (std::size_t t = 0; t < window.biomass.size(); ++t) {
                  out << fmt::format("{},{},{},{:.7g},{:.7g},{},{:.7g}\n", series, replicate, slot,
                                     window.drawn.beta, window.drawn.sigma, t + 1, window.biomass[t]);
                }
              }
            }};
  }

  [[nodiscard]] Json histograms(const Tally& tally) const {
    std::array<std::vector<double>, Stat::count> values;
    for_each_record(tally.records[statistic_records], config_.integer("keep.envelope"),
                    [&](std::uint64_t, const Record& record) {
                      for (int statistic = 0; statistic < Stat::count; ++statistic) {
                        if (present(record[statistic])) values[statistic].push_back(record[statistic]);
                      }
                    });
    Json result = Json::object();
    for (int statistic = 0; statistic < Stat::count; ++statistic) {
      const std::string name = text(observed_[0][statistic]["name"]);
      result[name] = histogram(values[statistic], contains(name, "share") ? 1.0 / experiment_.null.slots : 0);
    }
    return result;
  }

  [[nodiscard]] Json density() const {
    Json centres = Json::array();
    for (const kernels::KernelCentre& centre : experiment_.centres)
      centres.push_back({{"beta", centre.beta}, {"sigma", centre.sigma}});
    return {{"centres", centres},
            {"beta_width", experiment_.null.beta_width},
            {"sigma_width", experiment_.null.sigma_width}};
  }

  [[nodiscard]] Json example_series() const {
    Json series{{"simulated", Json::array()}, {"real", Json::array()}};
    const std::size_t slots = experiment_.null.slots;
    for (std::size_t i = 0; i < std::min<std::size_t>(series_in_report, replicates_ * slots); ++i) {
      const SampledWindow window = sample_window(experiment_, i / slots, static_cast<int>(i % slots));
      series["simulated"].push_back(
          {{"beta", window.drawn.beta}, {"sigma", window.drawn.sigma}, {"biomass", window.biomass}});
    }
    const std::size_t shown = std::min(series_in_report, study_.series.size());
    for (std::size_t i = 0; i < shown; ++i) {
      const ScaledStock& stock = study_.series[i * study_.series.size() / shown];
      series["real"].push_back(
          {{"stock", stock.name}, {"first_year", stock.first_year}, {"biomass", stock.b}});
    }
    return series;
  }

  Study study_;
  Config config_;
  std::uint64_t replicates_;
  kernels::Experiment experiment_;
  Json observed_;
};

}  // namespace

SampledWindow sample_window(const kernels::Experiment& experiment, std::uint64_t replicate, int slot) {
  namespace reference = kernels::reference;
  kernels::Rejections rejected{};
  const reference::Attempt attempt = reference::first_accepted(experiment, replicate, slot, rejected);
  return {attempt.drawn,
          reference::last_years(attempt.trajectory, reference::window_length(experiment, replicate, slot))};
}

std::unique_ptr<Job> make_run_job(const TestInput& input, const Config& config) {
  Study study = make_study(input, config);
  if (config.flag("per_stock")) return make_per_stock_job(std::move(study), config);
  return std::make_unique<PooledJob>(std::move(study), config);
}

}  // namespace shoal
