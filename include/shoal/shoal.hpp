// The whole public interface of the shoal library.
#pragma once

#include "shoal/config.hpp"
#include "shoal/error.hpp"
#include "shoal/randomization.hpp"
#include "shoal/stocks.hpp"
#include "shoal/version.hpp"
