// Converts the words of a parsed command line into a command's arguments.
#include "host/cli/parser.hpp"

namespace shoal {
namespace {

/// Makes the value of a setting. `given` has one word for each use of its option.
Value setting_value(const Option& option, const Names& given) {
  if (option.form == Form::texts) return Field(given).value();
  if (option.form == Form::text) return clean_text(given.back());
  if (option.form == Form::numbers && !given.back().starts_with('['))
    return parse_toml_value("[" + joined(given, ",") + "]", option.name);
  return parse_toml_value(given.back(), option.name);
}

}  // namespace

Arguments Parsed::all_arguments() const {
  Arguments all = arguments;
  for (const Option& option : options_of(*command)) {
    const Names given = words.contains(option.name) ? words.at(option.name) : Names();
    if (given.empty() || (option.may_be_empty && given.back().empty())) continue;
    if (!option.key.empty()) {
      all.named.push_back({option.key, setting_value(option, given), option.name});
    } else if (option.form == Form::settings) {
      for (const std::string& assignment : given) {
        const auto [key, value] = split_assignment(assignment, option.name);
        all.assignments.push_back({key, parse_toml_value(value, option.name), option.name});
      }
    } else if (option.form == Form::tables) {
      all.data.assign(given.begin(), given.end());
    } else {
      all.own[option.name] = given.back();
    }
  }
  return all;
}

Names Parsed::unused_options() const {
  Names warnings;
  const auto warn_if = [&](bool is_given, std::string_view name, std::string_view why) {
    if (is_given) warnings.push_back(fmt::format("{} has no effect {}", name, why));
  };
  const Names taken = labels_of(options_of(*command), &Option::name);
  for (const auto& [name, given] : words)
    warn_if(!given.empty() && !is_among(taken, name), name, "on " + command_line(command->name));
  if (!arguments.dry_run && (!arguments.out.empty() || command->has(Takes::no_result))) return warnings;
  const char* why = arguments.dry_run ? "with --dry-run" : "without --out";
  warn_if(arguments.dry_run && !arguments.out.empty(), "--out", why);
  warn_if(arguments.dry_run && !arguments.shard.empty(), "--shard", why);
  warn_if(arguments.dry_run && arguments.resume, "--resume", why);
  warn_if(arguments.overwrite, "--overwrite", why);
  warn_if(arguments.figure_width_mm.has_value(), "--figure-width", why);
  warn_if(arguments.checkpoint_seconds != Arguments::usual_checkpoint_seconds, "--checkpoint-every", why);
  return warnings;
}

}  // namespace shoal
