// Every analysis. Each is a function from data, settings and a context to a result. They need C++20.
#pragma once

#include "shoal/calibrate.hpp"
#include "shoal/catch_msy.hpp"
#include "shoal/classify.hpp"
#include "shoal/fit.hpp"
#include "shoal/history.hpp"
#include "shoal/inventory.hpp"
#include "shoal/life_history.hpp"
#include "shoal/orcs.hpp"
#include "shoal/power.hpp"
#include "shoal/regimes.hpp"
#include "shoal/risk.hpp"
#include "shoal/run.hpp"
#include "shoal/status_plots.hpp"
#include "shoal/sweep.hpp"
#include "shoal/validate.hpp"
#include "shoal/warming.hpp"
