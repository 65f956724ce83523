// Results as the program prints and stores them.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace shoal {

class Record;

/// Makes the rows of a table one at a time, and passes each on.
using TakeRow = std::function<void(const Record&)>;
using RowSource = std::function<void(const TakeRow&)>;

/// A file of a result. It is written straight to the stream, so that a long table needs no memory.
struct OutputFile {
  std::string name;
  std::function<void(std::ostream&)> write;
  RowSource rows{};  ///< of most tables: the values that `write` turns into text
};

constexpr std::size_t usual_terminal_width = 80;
constexpr double narrowest_figure_mm = 75;
constexpr double widest_figure_mm = 300;

struct Presentation;

/// Each analysis's header declares an `output_of` for its result. The result is not copied, so it must
/// outlive the output and its files.
class Output {
 public:
  explicit Output(Presentation presentation);

  /// What --json prints.
  void write_json(std::ostream& out) const;
  [[nodiscard]] std::string json() const;

  /// What a terminal of this many columns shows.
  [[nodiscard]] std::string text(std::size_t width = usual_terminal_width) const;

  /// What --out writes beside summary.json: the CSV tables, the figures and report.html. With a width, the
  /// figures are laid out for print.
  [[nodiscard]] std::vector<OutputFile> files(std::optional<double> figure_width_mm = {}) const;

  [[nodiscard]] const Presentation& presentation() const { return *presentation_; }

 private:
  std::shared_ptr<const Presentation> presentation_;
};

/// Absent values are NaN. docs/fields.md defines the fields.
struct Statistic {
  std::string name;
  double observed = 0;
  double null_mean = 0;
  double null_sd = 0;
  double p = 0;
  double p_opposite = 0;
  double p_error = 0;
  std::string not_available;  ///< the reason, if there is no P
};

/// What run_randomization_test() returns.
struct TestResult {
  std::uint64_t replicates = 0;
  std::vector<Statistic> statistics;  ///< `median_minimum` first; empty if each stock was tested alone
  std::vector<std::string> warnings;
  std::string json;  ///< everything, as `shoal run --json` prints it
};

}  // namespace shoal
