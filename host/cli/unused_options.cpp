#include "host/cli/unused_options.hpp"

namespace shoal {
namespace {

struct GivenOption {
  const char* name;
  bool is_given;
};

void add_unused(Names& warnings, std::initializer_list<GivenOption> options, std::string_view why) {
  for (const GivenOption& option : options) {
    if (option.is_given) warnings.push_back(fmt::format("{} has no effect {}", option.name, why));
  }
}

}  // namespace

Names unused_options(const Command& command, const Options& options) {
  Names warnings;
  for (const auto& [name, values] : options.unused)
    add_unused(warnings, {{name.c_str(), !values.empty()}}, fmt::format("on `shoal {}`", command.name));
  const std::initializer_list<GivenOption> of_folder{
      {"--overwrite", options.overwrite},
      {"--figure-width", options.figure_width_mm.has_value()},
      {"--checkpoint-every", options.checkpoint_seconds != Options::usual_checkpoint_seconds}};
  if (options.dry_run) {
    add_unused(
        warnings,
        {{"--out", !options.out.empty()}, {"--shard", !options.shard.empty()}, {"--resume", options.resume}},
        "with --dry-run");
    add_unused(warnings, of_folder, "with --dry-run");
  } else if (options.out.empty() && !command.has(Takes::no_result)) {
    add_unused(warnings, of_folder, "without --out");
  }
  return warnings;
}

}  // namespace shoal
