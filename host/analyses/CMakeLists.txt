add_library(shoal_analyses STATIC)
shoal_add_unit(shoal_analyses test HOT fit/*.cpp randomization/*.cpp risk/risk.cpp)
shoal_add_unit(shoal_analyses searches HOT regimes/models.cpp regimes/simulation.cpp regimes/stars.cpp
               data_poor/boosting.cpp data_poor/catch_msy.cpp)
shoal_add_unit(shoal_analyses laplace HOT warming/laplace.cpp warming/stock_model.cpp)
shoal_add_unit(shoal_analyses warming HOT warming/*.cpp)
shoal_add_unit(shoal_analyses jobs COLD calibrate/*.cpp risk/*.cpp sweep/*.cpp validate/*.cpp)
shoal_add_unit(shoal_analyses others COLD */*.cpp)
target_link_libraries(shoal_analyses PUBLIC shoal_input shoal_engine shoal_eigen)
