// The options of every command. The shell's parser and the R and Python functions are all made from them.
#pragma once

#include <variant>

#include "host/command/arguments.hpp"

namespace shoal {

/// The groups of shared options that a command takes, as bits. A command with a result also takes the output
/// options.
struct Takes {
  enum : unsigned {
    series = 1U << 0U,           ///< one or more files of series
    optional_series = 1U << 1U,  ///< any number of files of series, including none
    table = 1U << 2U,            ///< one table, so only the options that say how a file was saved
    settings = 1U << 3U,
    threads = 1U << 4U,
    backend = 1U << 5U,
    job = 1U << 6U,  ///< shards, ranks and checkpoints
    dry_run = 1U << 7U,
    no_result = 1U << 8U,
  };
};

/// The kind of value that an option has.
enum class Form {
  flag,
  whole,
  number,
  numbers,  ///< separated by commas in the shell
  text,
  texts,        ///< the shell repeats the option for each
  pairs,        ///< NAME=VALUE in the shell, and a dictionary or a named list in a package
  sums,         ///< pairs in which several values for one name are added up: ROLE=A+B
  labels,       ///< either texts or pairs
  settings,     ///< pairs of a setting's key and its value
  table,        ///< a path, or in a package a data frame
  tables,       ///< one or more paths or data frames
  toml,         ///< the path of a TOML file, or in a package its contents as a dictionary
  devices,      ///< the numbers of GPUs, or "all"
  figure_width  ///< "single", "double" or millimetres
};

/// The member of Arguments in which an option's value is stored.
using Target = std::variant<std::string*, Names*, int*, std::optional<int>*, double*, bool*>;

struct Option {
  std::string name;  ///< its name in the shell: "--sum-over", or "DATA" for a positional argument
  std::string help;  ///< it may be marked; an option with no help is accepted but not listed
  std::string key;   ///< the setting that the option stands for, if any, which determines its form
  Form form = Form::text;
  std::string argument;  ///< its name in R and Python, which by default is `name` in snake case
  Target (*target)(Arguments&) = nullptr;  ///< without a target or a key, the value goes in Arguments::own
  std::string value_name;                  ///< what the shell's help calls the value
  double most = 0;                         ///< the upper limit of a number that is not a setting
  std::string advice;                      ///< added to the shell's error if the argument is missing
  std::string heading;                     ///< its heading in the shell's help; own options have none
  unsigned taken_with = 0;                 ///< the bits of Takes that bring a shared option
  bool is_shell_only = false;
  bool is_optional = false;  ///< whether a positional argument may be left out
  bool may_be_empty = false;

  [[nodiscard]] bool is_positional() const { return !name.starts_with('-'); }
  [[nodiscard]] bool is_required() const { return is_positional() && !is_optional; }
};

/// An option of Form::table.
inline Option table_option(std::string name, std::string help) {
  return {.name = std::move(name), .help = std::move(help), .form = Form::table};
}

struct Command;

/// Lists the command's own options and then the shared ones that it takes, with form and argument filled in.
std::vector<Option> options_of(const Command& command);

/// Finds an option by its name in the shell, among the shared options and those of every command.
std::optional<Option> find_option(std::string_view name);

/// A script may pass these to every command. A command that has no use for one only warns.
std::vector<Option> universal_options();

/// Copies a shared option for a command to list as its own. `help` replaces its help, unless it is empty.
Option shared_option(std::string_view name, std::string help);

/// Converts "catch-msy" to "catch_msy", and "--sum-over" to "sum_over".
std::string snake_case(std::string_view name);

}  // namespace shoal
