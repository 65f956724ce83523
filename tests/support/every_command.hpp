// A quick job for each command and each form of its result.
#pragma once

#include "tests/support/support.hpp"

namespace shoal::test {

/// The arguments of each. `series` is the example's, or a copy under other names.
inline Names every_command(const std::string& series = example("series")) {
  const std::string calibrated = " --calibrate --studies 3";
  const std::string few_draws = " --set catch_msy.draws=2e4 --set com_sir.draws=1e4 --set sscom.sweeps=100";
  const std::string with_scores = fmt::format("{} --attributes {}", example("assessed"), example("scored"));
  const std::string one_stock = series + " --stock '*05'";
  return {"run --replicates 30 " + series,
          "run --replicates 30 --set noise=ar1 --set model=production --group region --set "
          "density.min_stocks=3 " +
              series + calibrated,
          "run --replicates 30 --per-stock --set fit.min_years=46 " + series + calibrated,
          "run --replicates 30 --per-stock " + one_stock,
          "fit --preset production " + series,
          "stocks " + series,
          "sweep collapse-map --replicates 3",
          "sweep nulls --replicates 5 --set study_replicates=5" + calibrated,
          "calibrate --studies 5 --replicates 19",
          "power --studies 3 --replicates 19",
          "history --group region " + series,
          "attribute --replicates 200 --group region --catch-kept 0.5 --steepness 0.6,0.9 " + series,
          "attribute --replicates 200 --mortality 0.5 --spawner-share 0.7 " +
              source_path("tests/field-cases-2/40a_Report.sso"),
          "risk --replicates 200",
          "risk --replicates 200 --project 20 " + one_stock,
          fmt::format("risk --life-table {} --recruitment {} --unfished-biomass 2500kt --project 15 --tune "
                      "--replicates 64 --set risk.pilot_replicates=16",
                      example("life-table"), example("recruitment")),
          "classify --generation-time 4 --set bpa=1e4 " + series,
          "regimes --replicates 2 " + series,
          fmt::format("warming {0} --group region --nulls 2 --against region --hindcast {0} --set "
                      "'hindcast.years=[1980,2019]' --set hindcast.draws=50",
                      series),
          "warming --unpooled --nulls 1 --set warming.null_noise=arima --against biomass_trend --within "
          "region --set warming.within_stocks=3 " +
              series,
          "warming " + one_stock,
          "validate --preset paper --replicates 2",
          "bench --seconds 0",
          fmt::format("data-poor orcs {} {}", example("attributes"), example("catch")),
          "data-poor train --set orcs.iterations=50 " + example("scored"),
          "data-poor train --tune --set tune.iterations=20 --set tune.step=10 --set tune.bags=0.9 --set "
          "orcs.repeats=1 " +
              example("scored"),
          "data-poor scalars " + with_scores,
          "data-poor status " + series,
          "data-poor catch-msy --replicates 2e4 " + example("catch"),
          "data-poor com-sir --replicates 1e4 " + example("catch"),
          "data-poor sscom --replicates 100 " + one_stock,
          "data-poor mprm " + series,
          "data-poor train-mprm " + example("assessed"),
          "data-poor ensemble " + example("catch") + few_draws,
          "data-poor skill " + with_scores + few_draws,
          "data-poor growth " + example("fish"),
          "data-poor life-history --set life.max_age=17 --set life.biomass=1200t --set life.catch_rate=15kg",
          "data-poor catch-curve --set life.growth=0.3 --set life.max_length=50cm " + example("lengths"),
          "data-poor trend --response catch_rate " + example("samples")};
}

}  // namespace shoal::test
