# A new subject needs no entry here, unless it has loops that must be optimised.
add_library(shoal_analyses OBJECT)
shoal_add_unit(shoal_analyses tallies HOT common/series.cpp fit/fitted_data.cpp fit/variability.cpp randomization/curves.cpp
               randomization/experiments.cpp randomization/pooled.cpp randomization/samples.cpp randomization/statistics.cpp
               randomization/studies.cpp power/worlds.cpp)
shoal_add_unit(shoal_analyses searches HOT regimes/models.cpp regimes/stars.cpp orcs/boosting.cpp
               orcs/trees.cpp catch_only/catch_msy.cpp)
shoal_add_unit(shoal_analyses samplers HOT catch_only/com_sir.cpp catch_only/sscom*.cpp attribution/draws.cpp
               attribution/pool.cpp attribution/replay.cpp)
# Eigen is slow to compile, so all that includes it is kept to these three units.
shoal_add_unit(shoal_analyses regressions HOT ../stats/nonlinear.cpp catch_only/mprm_training.cpp warming/arima.cpp)
shoal_add_unit(shoal_analyses laplace HOT warming/laplace.cpp warming/stock_model.cpp)
shoal_add_unit(shoal_analyses matrices HOT warming/fit.cpp warming/hindcast.cpp
               warming/unpooled.cpp regimes/simulation.cpp)

shoal_add_unit(shoal_analyses commands COLD subjects.cpp */command*.cpp)
set(simulations calibrate fit power randomization risk simulate sweep validate)
set(data_poor catch_only life_history orcs)
set(others *)
foreach(group simulations data_poor others)
  list(TRANSFORM ${group} APPEND /page*.cpp OUTPUT_VARIABLE pages)
  list(TRANSFORM ${group} APPEND /*.cpp OUTPUT_VARIABLE rest)
  shoal_add_unit(shoal_analyses ${group}_pages COLD ${pages})
  shoal_add_unit(shoal_analyses ${group} COLD ${rest})
endforeach()
target_link_libraries(shoal_analyses PRIVATE shoal_flags shoal_fmt shoal_eigen)
