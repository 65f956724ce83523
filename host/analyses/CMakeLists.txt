add_library(shoal_analyses STATIC)
shoal_add_unit(shoal_analyses tallies HOT common/series.cpp fit/study.cpp fit/variability.cpp randomization/curves.cpp randomization/experiments.cpp
               randomization/pooled.cpp randomization/samples.cpp randomization/statistics.cpp randomization/studies.cpp
               power/worlds.cpp risk/risk.cpp)
shoal_add_unit(shoal_analyses searches HOT regimes/models.cpp regimes/simulation.cpp regimes/stars.cpp
               data_poor/boosting.cpp data_poor/trees.cpp data_poor/catch_msy.cpp)
shoal_add_unit(shoal_analyses samplers HOT data_poor/catch_only/com_sir.cpp data_poor/catch_only/sscom*.cpp)
# Only these three include Eigen.
shoal_add_unit(shoal_analyses regressions HOT common/nonlinear.cpp data_poor/catch_only/mprm_training.cpp warming/arima.cpp)
shoal_add_unit(shoal_analyses laplace HOT warming/laplace.cpp warming/stock_model.cpp)
shoal_add_unit(shoal_analyses matrices HOT warming/fit.cpp warming/effect_draws.cpp warming/hindcast.cpp
               warming/unpooled.cpp regimes/correction.cpp)
shoal_add_unit(shoal_analyses jobs COLD calibrate/*.cpp fit/*.cpp power/*.cpp randomization/*.cpp risk/*.cpp sweep/*.cpp validate/*.cpp)
shoal_add_unit(shoal_analyses data_poor COLD data_poor/*.cpp data_poor/catch_only/*.cpp)
shoal_add_unit(shoal_analyses others COLD */*.cpp)
target_link_libraries(shoal_analyses PUBLIC shoal_input shoal_engine shoal_eigen)
