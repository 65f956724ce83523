// The few lines that join a command's input, its analysis and its output. Each returns the exit status.
#pragma once

#include "host/command/call.hpp"

namespace shoal {

/// The series of DATA, with the columns that the analysis wants.
template <class Settings>
Dataset read_data(Call& call, const Settings& settings) {
  ReadOptions read = call.arguments.read;
  if constexpr (requires { settings.add_columns(read); }) settings.add_columns(read);
  return call.read_series(call.arguments.data, read);
}

/// For an analysis that needs only those.
template <class Settings, auto Analysis>
int on_series(Call& call) {
  const auto settings = call.configured<Settings>();
  const Dataset data = read_data(call, settings);
  call.analyse([&](const Context& context) { return Analysis(data, settings, context); });
  return 0;
}

int fit_command(Call& call);
int validate_command(Call& call);
int bench_command(Call& call);
int warming_command(Call& call);

}  // namespace shoal
