#include "host/analyses/classify/classify.hpp"
#include "host/analyses/common/definitions.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

using kernels::ProcessYear;
using kernels::State;

ProcessState reported(State state) {
  switch (state) {
    case State::not_evaluable: return ProcessState::not_evaluable;
    case State::not_collapsed: return ProcessState::not_collapsed;
    case State::temporary_fluctuation: return ProcessState::temporary_fluctuation;
    case State::gradual_depletion: return ProcessState::gradual_depletion;
    case State::collapsed: return ProcessState::collapsed;
    case State::potentially_recovered: return ProcessState::potentially_recovered;
  }
  SHOAL_UNREACHABLE();
}

Collapse collapse_at(int onset, const std::vector<ProcessYear>& states, const Stock& stock, int decline,
                     double level) {
  const int baseline = states[onset].baseline;
  const auto is_part = [&](const ProcessYear& year) {
    return year.onset == onset && year.state == State::collapsed;
  };
  return {.stock = stock.name,
          .decline = decline,
          .onset = stock.first_year + onset,
          .duration = count_where(states, is_part),
          .baseline_year = stock.first_year + baseline,
          .baseline = stock.biomass[baseline],
          .limit = level * stock.biomass[baseline]};
}

}  // namespace

void add_process(const Stock& stock, const Judgement& judgement, int decline,
                 const ClassifySettings& settings, std::span<YearState> years, ClassifyResult& result) {
  ProcessStatus& status = result.status.emplace_back();
  status = {.stock = stock.name,
            .decline = decline,
            .generation_time = settings.definitions.generation_time.value_or(missing)};
  for (YearState& year : years) year.processes.push_back({.decline = decline});
  if (!judgement.lacks.empty()) return;

  const kernels::Definition definition = parse_definition(judgement.definition, settings.definitions);
  const std::vector<ProcessYear> states = kernels::process_states(stock.biomass, definition);
  status.status = ProcessState::not_evaluable;
  if (judgement.undecided_year) status.unjudged_fall_year = stock.first_year + *judgement.undecided_year;
  for (int t = 0; t < std::ssize(states); ++t) {
    const ProcessYear& state = states[t];
    if (state.onset == t)
      result.collapses.push_back(collapse_at(t, states, stock, decline, definition.level));
    if (state.state != State::not_evaluable) {
      status.status = reported(state.state);
      status.status_year = stock.first_year + t;
    }
    if (years.empty()) continue;
    ProcessInYear& year = years[t].processes.back();
    year.state = reported(state.state);
    year.events = state.collapses;
    if (state.baseline >= 0) year.baseline_year = stock.first_year + state.baseline;
  }
  const auto years_flagged = [&](kernels::Flag flag) {
    return count_where(judgement.flags, [&](kernels::Flag each) { return each == flag; });
  };
  status.collapses = states.back().collapses;
  status.years_collapsed = years_flagged(kernels::Flag::yes);
  status.share_collapsed = status.years_collapsed / static_cast<double>(present_values(stock.biomass).size());
  status.years_not_evaluable = years_flagged(kernels::Flag::not_evaluable);
}

}  // namespace shoal
