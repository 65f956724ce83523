add_library(shoal_output STATIC)
shoal_add_unit(shoal_output formats COLD *.cpp)
shoal_add_unit(shoal_output simulations COLD pages/fit.cpp pages/run*.cpp pages/sweep*.cpp pages/calibrate.cpp pages/power.cpp
               pages/p_wording.cpp pages/test_method.cpp pages/words.cpp pages/risk*.cpp pages/validate.cpp)
shoal_add_unit(shoal_output data_poor COLD pages/catch*.cpp pages/depletion.cpp pages/skill.cpp pages/orcs*.cpp pages/life_history.cpp
               pages/growth.cpp pages/status_plots.cpp)
shoal_add_unit(shoal_output pages COLD pages/*.cpp)
target_link_libraries(shoal_output PUBLIC shoal_analyses)
