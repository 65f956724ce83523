// What is remembered of finished replicates. Tallies merge exactly and in any order.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "host/io/json.hpp"
#include "kernels/engine.hpp"

namespace shoal {

/// A sum in fixed point, which unlike one of floats does not depend on the order of its terms.
class ExactSum {
 public:
  /// Terms are cut to a multiple of 2^-38, and must be below 2^25 in size.
  void add(double term) { total_ += static_cast<std::int64_t>(term * 0x1p38); }
  void add(const ExactSum& other) { total_ += other.total_; }
  [[nodiscard]] double value() const { return static_cast<double>(total_) * 0x1p-38; }

  [[nodiscard]] Json to_json() const {
    return {static_cast<std::int64_t>(total_ >> 64U), static_cast<std::uint64_t>(total_)};
  }
  static ExactSum from_json(const Json& halves) {
    ExactSum sum;
    sum.total_ =
        Wide{halves.at(0).get<std::int64_t>()} * (Wide{1} << 64U) + halves.at(1).get<std::uint64_t>();
    return sum;
  }

 private:
  __extension__ using Wide = __int128;
  Wide total_ = 0;
};

struct Moments {
  std::uint64_t count = 0;
  ExactSum sum;
  ExactSum squares;

  void add(double value) {
    ++count;
    sum.add(value);
    squares.add(value * value);
  }
  [[nodiscard]] double mean() const {
    return count == 0 ? missing : sum.value() / static_cast<double>(count);
  }
  [[nodiscard]] double sd() const;
  /// The Monte Carlo error of the mean.
  [[nodiscard]] double error() const { return sd() / std::sqrt(static_cast<double>(count)); }
};

using Bytes = std::vector<std::uint8_t>;

/// Fixed-size records of consecutive replicates, in blocks keyed by their first replicate.
using Records = std::map<std::uint64_t, Bytes>;

struct Tally {
  std::vector<Moments> moments;
  std::vector<std::uint64_t> counts;
  std::array<Records, 2> records;
  kernels::Rejections rejected{};

  void merge(Tally other);
};

/// A set of replicate numbers.
class ReplicateSet {
 public:
  /// Fails if a replicate is already there.
  void add(kernels::Replicates range);
  [[nodiscard]] std::vector<kernels::Replicates> missing_from(kernels::Replicates range) const;
  [[nodiscard]] const std::vector<kernels::Replicates>& ranges() const { return ranges_; }
  [[nodiscard]] std::uint64_t end() const { return ranges_.empty() ? 0 : ranges_.back().end(); }

 private:
  std::vector<kernels::Replicates> ranges_;  ///< in order, and not touching
};

struct TaskProgress {
  ReplicateSet done;
  Tally tally;
  Json facts;           ///< see Task
  std::string failure;  ///< why the task cannot be finished
};

/// By task number.
using Progress = std::map<std::size_t, TaskProgress>;

void merge_progress(Progress& into, Progress&& from);
Json progress_to_json(const Progress& progress);
Progress progress_from_json(const Json& stored);

}  // namespace shoal
