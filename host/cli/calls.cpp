#include "host/cli/calls.hpp"

#include "host/analyses/warming/warming.hpp"
#include "host/output/report.hpp"
#include "host/output/settings_text.hpp"
#include "shoal/analyses.hpp"

namespace shoal {
namespace {

/// For a command that runs several, the fastest last. An option is in use if any of them has a use for it.
void warn_of_backends(const Session& session, const Names& backends) {
  if (!is_among(backends, "cpu") || !is_among(backends, "cuda")) session.warn_of_backend(backends.back());
}

}  // namespace

int fit_command(Session& session) {
  const auto settings = session.configured<FitSettings>();
  const TestData data = session.read_series_or_fits();
  session.analyse([&](const Context& context) { return fit(data, settings, context); });
  return 0;
}

int validate_command(Session& session) {
  std::vector<ValidationCase> cases{session.configured<ValidationCase>()};
  const TestData data = session.read_series_or_fits();
  const Options& options = session.options;
  if (data.embedded && options.preset.empty() && options.configs.empty() && options.assignments.empty()) {
    for (const char* preset : {"preset=script", "preset=production", "preset=matched"}) {
      Config config = session.config;
      config.set(preset);
      cases.push_back(settings_from<ValidationCase>(config));
    }
  }
  const ValidateResult result =
      session.analyse([&](const Context& context) { return validate(data, cases, context); });
  warn_of_backends(session, labels_of(result.checks, &BackendCheck::backend));
  return result.agrees ? 0 : 1;
}

int bench_command(Session& session) {
  auto settings = session.configured<BenchSettings>();
  settings.seconds = session.options.bench_seconds;
  const TestData data = session.read_series_or_fits();
  const BenchResult result =
      session.analyse([&](const Context& context) { return bench(data, settings, context); });
  warn_of_backends(session, labels_of(result.backends, &BackendSpeed::backend));
  return 0;
}

int warming_command(Session& session) {
  const auto settings = session.configured<WarmingSettings>();
  const Dataset data = read_data(session, settings);
  Dataset climate;
  if (const std::string path = session.options.text("--hindcast"); !path.empty())
    climate = session.read_series(
        {path}, {.missing = session.options.read.missing, .covariates = {settings.covariate}});
  session.input_hashes.push_back(order_hash(data.stocks, settings));
  session.analyse(
      [&](const Context& context) { return warming_with_hindcast(data, climate, settings, context); });
  return 0;
}

std::vector<OutputFile> redrawn_report(const std::filesystem::path& folder,
                                       std::optional<double> figure_width_mm) {
  StoredResult stored{.summary = read_stored(folder / "summary.json")};
  if (stored.summary.contains("shard"))
    throw input_error("{} holds one shard, which has no report. Join the shards with `shoal merge --out`.",
                      folder.string());
  stored.figure_data = read_stored(folder / "figures.json");
  try {
    const Command& command = command_named(stored.summary["command"].text());
    if (command.restore == nullptr) throw input_error("`shoal {}` has no result", command.name);
    Presentation presentation = command.restore(stored);
    presentation.figure_width_mm = figure_width_mm;
    return report_files(presentation);
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception& error) {
    throw input_error("{}: the stored result is not whole ({}). Run its command again.", folder.string(),
                      error.what());
  }
}

int report_command(Session& session) {
  const std::filesystem::path path = session.options.text("DIR");
  if (!std::filesystem::is_directory(path))
    throw input_error("{}: there is no such folder. Name one that --out wrote.", path.string());
  FolderRequest request = session.folder_request(path);
  request.overwrite = true;  // To draw the report again is to ask for that.
  OutputFolder folder(std::move(request));
  session.warn_of_unfinished(path);
  folder.replace_files(redrawn_report(path, session.options.figure_width_mm));
  print_text((path / "report.html").string() + "\n");
  return 0;
}

int settings_command(Session& session) {
  session.configure();
  print_text(settings_listing(session.config));
  return 0;
}

}  // namespace shoal
