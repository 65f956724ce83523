// What nearly every unit includes, parsed once for them all. Sources still include what they use: the build
// under the sanitizers and clang-tidy both go without this file.
#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <map>
#include <mutex>
#include <numeric>
#include <set>
#include <sstream>
#include <thread>
#include <variant>

#include "host/core/parallel.hpp"
#include "host/core/rows.hpp"
#include "host/core/values.hpp"
#include "shoal/result.hpp"
