// Data, settings, the fit and the test, in C++17. shoal/analyses.hpp has the rest of the library; it is not
// included here, so that its many names cannot clash with those of a program written for release 1.0.
#pragma once

#include "shoal/config.hpp"
#include "shoal/error.hpp"
#include "shoal/randomization.hpp"
#include "shoal/stocks.hpp"
#include "shoal/version.hpp"
