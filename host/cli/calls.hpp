// The few lines that join a command's input, its analysis and its output. Each returns the exit status.
#pragma once

#include "host/cli/session.hpp"

namespace shoal {

/// The series of DATA, with the columns that the analysis wants.
template <class Settings>
Dataset read_data(Session& session, const Settings& settings) {
  ReadOptions read = session.options.read;
  if constexpr (requires { settings.add_columns(read); }) settings.add_columns(read);
  return session.read_series(session.options.data, read);
}

/// For an analysis that needs only those.
template <class Settings, auto Analysis>
int on_series(Session& session) {
  const auto settings = session.configured<Settings>();
  const Dataset data = read_data(session, settings);
  session.analyse([&](const Context& context) { return Analysis(data, settings, context); });
  return 0;
}

/// The report and figures of the result that is stored in the folder.
std::vector<OutputFile> redrawn_report(const std::filesystem::path& folder,
                                       std::optional<double> figure_width_mm = {});

int fit_command(Session& session);
int validate_command(Session& session);
int bench_command(Session& session);
int warming_command(Session& session);
int report_command(Session& session);
int settings_command(Session& session);

}  // namespace shoal
