// What is remembered of finished replicates. Tallies merge exactly and in any order.
#pragma once

#include <array>
#include <cmath>
#include <map>
#include <string>
#include <vector>

#include "kernels/totals.hpp"
#include "shoal/fields.hpp"

namespace shoal {

/// A sum in fixed point, which unlike one of floats does not depend on the order of its terms.
class ExactSum {
 public:
  void add(double term) { total_ += kernels::to_fixed_point(term); }
  void add(const kernels::SplitSum& sum) {
    total_ += Wide{sum.high} * (Wide{1} << kernels::SplitSum::low_bits) + sum.low;
  }
  /// Wraps on overflow. A genuine sum is far from that, but one that was read from a file may hold anything.
  void add(const ExactSum& other) { __builtin_add_overflow(total_, other.total_, &total_); }
  [[nodiscard]] double value() const { return static_cast<double>(total_) * kernels::fixed_point_unit; }

  /// A checkpoint stores the sum as its high and low 64 bits.
  static constexpr bool by_position = true;
  void list(Fields& fields) {
    auto high = static_cast<std::int64_t>(total_ >> 64U);
    auto low = static_cast<std::uint64_t>(total_);
    SHOAL_LIST(fields, high, low);
    if (fields.is_reading()) total_ = Wide{high} * (Wide{1} << 64U) + low;
  }

 private:
  __extension__ using Wide = __int128;
  Wide total_ = 0;
};

struct Moments {
  std::uint64_t count = 0;
  ExactSum sum;
  ExactSum squares;

  SHOAL_ITEMS(count, sum, squares)

  void add(double value) {
    ++count;
    sum.add(value);
    squares.add(value * value);
  }
  void merge(const Moments& other);
  [[nodiscard]] double mean() const {
    return count == 0 ? missing : sum.value() / static_cast<double>(count);
  }
  [[nodiscard]] double sd() const;
  /// The Monte Carlo standard error of the mean.
  [[nodiscard]] double error() const { return sd() / std::sqrt(static_cast<double>(count)); }
};

/// Fixed-size records of consecutive replicates, in blocks keyed by their first replicate.
using Records = std::map<std::uint64_t, Bytes>;

struct Tally {
  std::vector<Moments> moments;
  std::vector<std::uint64_t> counts;
  std::array<Records, 2> records;
  kernels::Rejections rejected{};
  Moments sigma;        ///< the moments of a replicate's mean σ; absent before checkpoint format 3
  Moments log_minimum;  ///< the moments of ln(median minimum); only in the test of a group

  Tally() = default;
  /// Each statistic gives its moments and two counts: the replicates at or below the observed value, then
  /// those at or above it. The curves' counts follow.
  explicit Tally(const kernels::Totals& totals);
  /// The moments are where HarvestLayout says. The counts are those of HarvestTotals::series_below.
  Tally(kernels::HarvestTotals totals, std::uint64_t replicates);

  void merge(Tally other);
};

/// Where a harvest's tally has the moments of each measure; those of its paired difference come next. The
/// measures that checkpoint format 5 added follow all the others, so an older tally is the start of a new
/// one.
struct HarvestLayout {
  static constexpr std::size_t older_measures = 6;
  std::size_t scenarios = 0;

  [[nodiscard]] std::size_t older_size() const { return 2 * scenarios * older_measures; }
  [[nodiscard]] std::size_t size() const { return 2 * scenarios * kernels::Yield::count; }
  [[nodiscard]] std::size_t place(std::size_t scenario, std::size_t measure) const {
    if (measure < older_measures) return 2 * (scenario * older_measures + measure);
    return older_size() +
           2 * (scenario * (kernels::Yield::count - older_measures) + measure - older_measures);
  }
};

/// A set of replicate numbers.
class ReplicateSet {
 public:
  /// Throws RunError if one of the replicates is already in the set.
  void add(kernels::Replicates range);
  [[nodiscard]] std::vector<kernels::Replicates> missing_from(kernels::Replicates range) const;
  [[nodiscard]] const std::vector<kernels::Replicates>& ranges() const { return ranges_; }
  [[nodiscard]] std::uint64_t end() const { return ranges_.empty() ? 0 : ranges_.back().end(); }

 private:
  std::vector<kernels::Replicates> ranges_;  ///< sorted, with a gap between any two
};

/// A statistic of the real stocks.
struct Observed {
  std::string name;
  double observed = missing;
  std::string not_available;  ///< the reason, if it does not exist

  void list(Fields& fields) {
    SHOAL_LIST(fields, name, observed);
    fields.if_present("not_available", not_available);
  }
};

/// What a task knows of the stocks that it tests. It is stored so that finish() need not fit them again.
struct TestFacts {
  std::vector<std::vector<Observed>> observed;  ///< [scoring][statistic]
  std::size_t stocks = 0;
  std::size_t fitted_stocks = 0;
  double fitted_sigma = missing;

  void list(Fields& fields) {
    SHOAL_LIST(fields, observed, stocks, fitted_stocks);
    fields.if_stored("fitted_sigma", fitted_sigma);
  }
};

struct TaskState {
  ReplicateSet done;
  Tally tally;
  std::optional<TestFacts> facts;
  std::string failure;  ///< why the task cannot be finished
};

/// The state of each task, keyed by its number.
using JobState = std::map<std::size_t, TaskState>;

/// Throws InputError unless `is_sound`. A job's finish() checks with it a state that may come from a file.
void require_sound_tally(bool is_sound);

void merge_states(JobState& into, JobState&& from);

template <>
struct Codec<JobState> {
  static void write(Writer& writer, const JobState& state);
  static void read(const Value& value, JobState& state);
};

}  // namespace shoal
