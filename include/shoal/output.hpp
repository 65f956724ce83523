// Results as the program prints and stores them.
#pragma once

#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace shoal {

class Field;

/// Makes the rows of a table one at a time, and passes each on: a Record, or a struct that lists its fields.
using TakeRow = std::function<void(const Field&)>;
using RowSource = std::function<void(const TakeRow&)>;

// NOLINTBEGIN(readability-redundant-member-init): with {}, a caller may omit a member under -Wextra
/// A file of a result. It is written straight to the stream, so that a long table needs no memory.
struct OutputFile {
  std::string name;
  std::function<void(std::ostream&)> write;
  RowSource rows{};  ///< of most tables: the values that `write` turns into text
};
// NOLINTEND(readability-redundant-member-init)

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

}  // namespace shoal
