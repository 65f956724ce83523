// What the R and Python packages are made of: the commands, called by name with values that are known only at
// run time. A program in C++ is better served by shoal/analyses.hpp.
#pragma once

#include <functional>
#include <optional>

#include "shoal/simulate.hpp"
#include "shoal/table.hpp"

namespace shoal::bindings {

/// Messages name functions and arguments as it spells them.
enum class Language { python, r };

/// An argument is unknown, absent or of the wrong type.
class ArgumentError : public InputError {
 public:
  using InputError::InputError;
};

struct Request {
  Language language = Language::python;
  std::string function;  ///< such as "run" or "catch_msy"

  /// The arguments that were given. Those for which takes_tables() holds go in `tables`.
  Record values;
  std::vector<Named<std::vector<TableSource>>> tables;
};

bool takes_tables(std::string_view argument);

/// Of those that have an effect on the function.
std::vector<std::string> argument_names(const std::string& function);

/// The work has a thread of its own, and these are called only on the caller's. If one throws, the work is
/// stopped, and then that exception goes on. Any may be empty.
struct Listener {
  std::function<void()> check_interrupt;  ///< several times a second
  std::function<void(const std::string&)> warn;
  std::function<void(const std::string&)> note;
  std::function<void(double)> progress;

  std::function<void(const std::string&)> write_bar;  ///< shows the text of a progress bar
  bool can_redraw = false;                            ///< a line, after a carriage return
};

/// A column of a result's table. An absent value is NaN, or empty text.
struct FrameColumn {
  /// Each can hold the values of the one before, but for `flag`.
  enum class Kind { flag, whole, real, text };

  std::string name;
  Kind kind = Kind::real;
  std::vector<double> numbers;  ///< unless it is text
  std::vector<std::string> texts;
};

using Frame = std::vector<FrameColumn>;

/// What a result's folder holds, by name, less what can be drawn again. It is the form in which a result
/// leaves the process, so it has the format versions of the folder.
using StoredFiles = std::map<std::string, std::string>;

/// The result of any command.
class Answer {
 public:
  struct Contents;
  explicit Answer(std::shared_ptr<const Contents> contents) : contents_(std::move(contents)) {}
  Answer(Language language, StoredFiles files);

  [[nodiscard]] StoredFiles files() const;
  /// In the same order, at none of the cost.
  [[nodiscard]] std::vector<std::string> file_names() const;

  /// What --json prints.
  [[nodiscard]] std::string json() const;
  /// Those of its fields that have no table of the same name. An absent number may be NaN.
  [[nodiscard]] Record other_fields() const;

  /// In the caller's language.
  [[nodiscard]] std::vector<std::string> warnings() const;
  [[nodiscard]] std::vector<std::string> conclusion() const;
  [[nodiscard]] std::string text(std::size_t width) const;
  [[nodiscard]] std::string html() const;

  /// Those of its CSV files, without the extension, and of the tables that it has no rows for.
  [[nodiscard]] std::vector<std::string> table_names() const;
  [[nodiscard]] Frame table(const std::string& name) const;

  /// A record for each figure: its name, its caption, and the marks of each panel.
  [[nodiscard]] Value figures() const;
  /// The width is "single", "double", millimetres, or of no kind for a screen.
  [[nodiscard]] std::vector<Named<std::string>> drawings(const Value& width) const;

  /// Writes the folder that --out would, but for a checkpoint.
  void save(const std::string& folder, bool overwrite, const Value& width, const Listener& listener) const;

 private:
  std::shared_ptr<const Contents> contents_;
};

// These throw InputError, RunError, or what the listener throws.

/// For every function that has a result, with "merge" and "load".
Answer analyse(Request request, const Listener& listener);

SimulatedBiomass simulate(Request request, const Listener& listener);

/// For "settings" and "template".
Frame tabulate(Request request, const Listener& listener);

/// Draws a folder's report again, and gives its path.
std::string report(Request request, const Listener& listener);

}  // namespace shoal::bindings
