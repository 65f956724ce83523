// The commands that are not analyses themselves, but serve all of them: merge, report and settings.
#include "host/command/job.hpp"
#include "host/command/stored.hpp"
#include "host/report/settings_text.hpp"

namespace shoal {
namespace {

int redraw_report(Call& call) {
  FolderOptions options = call.folder_options(call.arguments.text("DIR"));
  require_stored_folder(options.path);
  options.overwrite = true;  // Redrawing a report implies replacing the old one.
  OutputFolder folder(std::move(options));
  warn_of_unfinished(call, folder.path());
  const std::vector<OutputFile> files = redrawn_report(folder.path(), call.arguments.figure_width_mm);
  check_against_manifest(call, folder.path());
  folder.replace_files(files);
  call.show_text((folder.path() / "report.html").string() + "\n");
  return 0;
}

int list_settings(Call& call) {
  call.configure();
  call.show_text(settings_listing(call.config));
  return 0;
}

}  // namespace

std::vector<Command> utility_commands() {
  return {{.name = "merge",
           .summary = "Join the shards of a job",
           .example = "shoal merge results/shard-* --out results/whole",
           .options = {{.name = "DIR",
                        .help = "The --out folder of every shard",
                        .form = Form::texts,
                        .argument = "folders",
                        .target = [](Arguments& arguments) -> Target { return &arguments.folders; }}},
           .run = merge_shards},
          {.name = "report",
           .summary = "Draw a stored result's report again",
           .example = "shoal report results/test --figure-width single",
           .takes = Takes::no_result,
           .options = {stored_folder_option(), shared_option("--figure-width", "")},
           .run = redraw_report},
          {.name = "settings",
           .summary = "List every setting with its meaning, range and value",
           .example = "shoal settings > my-settings.toml",
           .takes = Takes::no_result | Takes::settings,
           .run = list_settings,
           .read_keys = all_keys}};
}

}  // namespace shoal
