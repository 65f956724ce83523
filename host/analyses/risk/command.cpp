#include "host/analyses/common/command_options.hpp"
#include "host/analyses/risk/life_table.hpp"
#include "host/analyses/risk/risk.hpp"
#include "host/command/job_folder.hpp"
#include "host/core/files.hpp"

namespace shoal {
namespace {

/// Release 1.0 ran at steepness 1 alone. The command that began such a job must still carry it on, so unless
/// it names a steepness it takes the stored one.
Value configure_risk(Call& call) {
  call.configure();
  const std::string key = "risk.steepness";
  if (call.config.is_given(key)) return {};
  const std::vector<JobSpec> stored = resumable_jobs(call);
  if (stored.empty() || stored.front().settings[key] != Value(Value::List{1.0})) return {};
  assign(call.config, key, stored.front().settings[key], call.arguments.out);
  call.note(call.arguments.out +
            " holds a job at steepness 1 alone, so that is kept; --overwrite starts afresh");
  return {};
}

/// The options that choose among stocks and years apply only to series.
void refuse_selection(const ReadOptions& read) {
  const bool selects = !read.stocks.empty() || !read.excluded.empty() || !read.where.empty() ||
                       !read.assessments.empty() || read.from_year || read.to_year || read.drop_forecast ||
                       !read.sum_over.empty() || !read.stock_columns.empty() || !read.name.empty() ||
                       !read.stock_table.empty() || read.stock_table_in_memory;
  if (!selects) return;
  throw input_error(
      "options such as {} and {} choose among series of biomass, and an age-structured stock has none. Leave "
      "them out, and keep only the rows that you want in each file.",
      option("--stock"), option("--from"));
}

/// Returns nothing unless the stock is age-structured.
Value read_age_data(Call& call) {
  const Arguments& arguments = call.arguments;
  const bool has_table = arguments.has("--life-table");
  const bool has_recruitment = arguments.has("--recruitment");
  if (!has_table && !has_recruitment && !settings_from<RiskSettings>(call.config).harvest.life_history.any())
    return {};
  if (!arguments.data.empty()) throw series_beside_ages();
  refuse_selection(arguments.read);
  AgeData data;
  if (has_table) {
    data.life_table = read_life_table(arguments.own.at("--life-table"), arguments.read);
    call.note_sources({data.life_table.source});
  }
  if (has_recruitment) {
    ReadOptions read = has_table ? call.second_file_options() : arguments.read;
    read.columns = arguments.read.columns;
    data.recruitment = read_recruitment(arguments.own.at("--recruitment"), read);
    call.note_sources({data.recruitment.source});
  }
  Value stored = stored_age_data(data);
  call.input_hashes.push_back(hash_of(written(stored)));
  return stored;
}

RiskSetup setup_of_job(const JobSpec& spec, const TestData& data, const Team& team) {
  const auto settings = job_settings<RiskSettings>(spec);
  return spec.own_input.is_none() ? set_up_risk(data, settings, team)
                                  : set_up_risk(restored_age_data(spec.own_input), settings);
}

Value risk_pilot(const JobSpec& spec, const TestData& data, const Team& team) {
  if (!job_settings<RiskSettings>(spec).harvest.tune) return {};
  return Field(pilot_search(setup_of_job(spec, data, team), team)).value();
}

AnyJob risk_job(const JobSpec& spec, const TestData& data, const Team& team) {
  if (spec.pilot.is_none()) return any_job(make_risk_job(setup_of_job(spec, data, team), team));
  Shortlist shortlist;
  Field(shortlist).read(spec.pilot);
  return any_job(make_risk_job(setup_of_job(spec, data, team), shortlist));
}

}  // namespace

std::vector<Command> risk_commands() {
  return {command<RiskSettings, RiskResult>({
      .name = "risk",
      .summary = "Compare and tune harvest rules by their catch and risk of collapse",
      .example = "shoal risk examples/synthetic-series.csv --stock '*01' --project 20",
      .takes = job_options,
      .options =
          {{"--replicates", "Simulated series", "replicates"},
           {"--ceiling", "Highest acceptable risk", "risk.ceiling"},
           {"--steepness",
            for_shell("One or more, as in 1,0.7,0.4",
                      "Share of production or recruitment left at a fifth of the unfished level"),
            "risk.steepness"},
           {"--project", "Years to run one stock on from its present biomass", "risk.projection"},
           table_option("--life-table",
                        "An age-structured stock: age, weight, maturity, selectivity, mortality, and "
                        "optionally numbers"),
           table_option("--recruitment",
                        "That stock's year and recruitment, from which its variability is fitted"),
           {"--measure", "The risk that the ceiling limits: ever, mean_year or worst_year", "risk.measure"},
           {"--unfished-biomass", R"(Biomass without fishing, such as "1500000 t")", "risk.unfished_biomass"},
           {"--depletion", "Present biomass as a share of the unfished biomass", "risk.depletion"},
           {"--tune", "Search the rules' ranges for the most catch within the ceiling", "risk.tune"}},
      .defaults = {"preset=production", "model=production", "replicates=20000"},
      .section = "risk (biomass is in units of the unfished level)",
      .tables = {"rules", "rules_by_steepness", "courses", "futures", "frontier", "left_out"},
      .figures = {"frontier", "catch-against-risk", "courses", "rules"},
      .run = run_job_command,
      .make_job = risk_job,
      .configure_job = configure_risk,
      .read_own_input = read_age_data,
      .run_pilot = risk_pilot,
  })};
}

}  // namespace shoal
