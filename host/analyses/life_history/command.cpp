#include "host/command/call.hpp"
#include "host/settings/unused_settings.hpp"
#include "host/tables/document.hpp"
#include "shoal/growth.hpp"

namespace shoal {
namespace {

int growth_command(Call& call) {
  const auto settings = call.configured<GrowthSettings>();
  const FishSamples samples = read_fish_samples(call.arguments.own.at("FISH"), settings, call.arguments.read);
  call.note_table(samples.source);
  call.analyse(growth, samples, settings);
  return 0;
}

LifeTraits sampled_traits(Call& call, const TableSource& fish, const ReadOptions& read) {
  const auto settings = settings_from<GrowthSettings>(call.config);
  const FishSamples samples = read_fish_samples(fish, settings, read);
  call.note_sources({samples.source});
  const GrowthResult fitted = growth(samples, settings);
  for (const std::string& warning : fitted.warnings) call.warn(with_marks(warning, fitted));
  if (fitted.species.size() == 1) return fitted.species.front();
  throw input_error("{} has fish of {}: {}. Choose one with {}.", source_name(fish),
                    counted(fitted.species.size(), "species"),
                    listing(labels_of(fitted.species, &LifeTraits::species)), option("--species"));
}

/// With --samples, those of `keys` that have no value are fitted to the fish, and stored like any setting.
LifeHistorySettings life_settings(Call& call, const Names& keys, const ReadOptions& read) {
  auto given = call.configured<LifeHistorySettings>();
  if (!call.arguments.has("--samples")) {
    const Names unused = changed_keys(settings_from<GrowthSettings>(call.config));
    if (!unused.empty()) call.warn(unused_warning(unused, "without " + option("--samples")));
    return given;
  }
  const TableSource& fish = call.arguments.own.at("--samples");
  const std::string path = source_name(fish);
  const Record filled = SettingList(with_traits(given, sampled_traits(call, fish, read))).values();
  Names taken;
  for (const std::string& key : keys) {
    if (call.config.has(key) || filled[key].is_none()) continue;
    assign(call.config, key, filled[key], path);
    taken.push_back(key);
  }
  call.note(
      fmt::format("from {}: {}", path, taken.empty() ? "nothing that was not given" : joined(taken, ", ")));
  return settings_from<LifeHistorySettings>(call.config);
}

int life_history_command(Call& call) {
  const LifeHistorySettings settings =
      life_settings(call, {"life.max_age", "life.growth", "life.max_length", "life.max_weight", "life.gsi"},
                    call.arguments.read);
  call.analyse(life_history, settings);
  return 0;
}

int catch_curve_command(Call& call) {
  const LifeHistorySettings settings =
      life_settings(call, {"life.growth", "life.max_length"}, call.second_file_options());
  const Lengths lengths = read_lengths(call.arguments.own.at("LENGTHS"), settings, call.arguments.read);
  call.note_table(lengths.source);
  call.analyse(catch_curve, lengths, settings);
  return 0;
}

int trend_command(Call& call) {
  const auto settings = call.configured<LifeHistorySettings>();
  const TrendSamples samples =
      read_trend_samples(call.arguments.own.at("SAMPLES"), settings, call.arguments.read);
  call.note_table(samples.source);
  call.analyse(trend, samples, settings);
  return 0;
}

}  // namespace

std::vector<Command> life_history_commands() {
  constexpr unsigned takes = Takes::table | Takes::settings;
  const Option samples =
      table_option("--samples", "A table of fish, as for " + command_line("data-poor growth") +
                                    ", for the traits that are not set");
  const Option species{"--species", "The species to take from the table of fish", "growth.species"};
  const Option fish_columns = shared_option("--column", "Roles: species, age, length, weight, ovary");
  return {command<LifeHistorySettings, LifeHistoryResult>({
              .name = "data-poor life-history",
              .summary = "Natural mortality, and the yield and effort that follow",
              .example = "shoal data-poor life-history --set life.max_age=17 --set life.biomass=1200t --set "
                         "life.catch_rate=15kg",
              .takes = takes,
              .options = {samples, species, fish_columns},
              .section = "data-poor life-history, catch-curve and trend",
              .tables = {"estimates"},
              .run = life_history_command,
              .unstored_keys = keys_of<GrowthSettings>,
          }),
          command<GrowthSettings, GrowthResult>({
              .name = "data-poor growth",
              .summary = "Growth curve and length-weight relation from samples",
              .example = "shoal data-poor growth examples/synthetic-fish.csv",
              .takes = takes,
              .options = {table_option("FISH", "A row for each fish: its length, and its age or weight"),
                          species, fish_columns},
              .section = "data-poor growth, and " + option("--samples"),
              .tables = {"species", "curves", "weights"},
              .figures = {"growth", "length-weight"},
              .run = growth_command,
          }),
          command<LifeHistorySettings, CatchCurveResult>({
              .name = "data-poor catch-curve",
              .summary = "Total mortality from lengths",
              .example = "shoal data-poor catch-curve examples/synthetic-lengths.csv --set life.growth=0.3 "
                         "--set life.max_length=50cm",
              .takes = takes,
              .options = {table_option(
                              "LENGTHS",
                              "Single fish, frequencies, classes (lower, upper, count), or lengths by dates"),
                          samples, species, shared_option("--column", "Roles: length, lower, upper, count")},
              .tables = {"classes"},
              .figures = {"catch-curve"},
              .run = catch_curve_command,
              .unstored_keys = keys_of<GrowthSettings>,
          }),
          command<LifeHistorySettings, TrendResult>({
              .name = "data-poor trend",
              .summary = "Test a trend in catch rate or size",
              .example = "shoal data-poor trend examples/synthetic-samples.csv --response catch_rate",
              .takes = takes,
              .options = {table_option("SAMPLES", "A table of year, site and responses"),
                          {"--response", "A column to test", "trend.responses"}},
              .tables = {"trends"},
              .figures = {"trends"},
              .run = trend_command,
          })};
}

}  // namespace shoal
