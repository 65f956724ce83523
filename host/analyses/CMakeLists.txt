add_library(shoal_analyses STATIC)
shoal_add_unit(shoal_analyses tallies HOT fit/study.cpp fit/variability.cpp randomization/curves.cpp randomization/experiments.cpp
               randomization/pooled.cpp randomization/samples.cpp randomization/statistics.cpp power/worlds.cpp risk/risk.cpp)
shoal_add_unit(shoal_analyses searches HOT regimes/models.cpp regimes/simulation.cpp regimes/stars.cpp
               data_poor/boosting.cpp data_poor/catch_msy.cpp)
# Only these two include Eigen.
shoal_add_unit(shoal_analyses laplace HOT warming/laplace.cpp warming/stock_model.cpp)
shoal_add_unit(shoal_analyses matrices HOT warming/fit.cpp warming/hindcast.cpp regimes/correction.cpp)
shoal_add_unit(shoal_analyses jobs COLD calibrate/*.cpp fit/*.cpp power/*.cpp randomization/*.cpp risk/*.cpp sweep/*.cpp validate/*.cpp)
shoal_add_unit(shoal_analyses others COLD */*.cpp)
target_link_libraries(shoal_analyses PUBLIC shoal_input shoal_engine shoal_eigen)
