// The ways in from a package.
#include "host/bindings/answer.hpp"
#include "host/bindings/frames.hpp"
#include "host/bindings/parameters.hpp"
#include "host/bindings/request.hpp"
#include "host/bindings/syntax.hpp"
#include "host/bindings/watched.hpp"
#include "host/command/merge.hpp"
#include "host/command/stored.hpp"
#include "host/settings/config.hpp"
#include "host/core/embedded.hpp"
#include "host/settings/setting_checks.hpp"

namespace shoal::bindings {
namespace {

using Reword = std::function<std::string(const std::string&)>;

/// A call from a package, which keeps its result.
class PackageCall final : public Call {
 public:
  PackageCall(const Command& chosen, Arguments given, Watch& watch, Reword reword)
      : Call(chosen, std::move(given)), watch_(watch), reword_(std::move(reword)) {}

  void note(std::string_view message) const override { watch_.note(reword_(std::string(message))); }
  void warn(std::string_view message) const override { watch_.warn(reword_(std::string(message))); }
  [[nodiscard]] Context context() const override { return watch_.watched(context_from_arguments()); }

  void deliver_analysis(Presentation presentation) override {
    warn_of_result(*presentation.result);
    result = with_run_facts(std::move(presentation));
  }

  using Call::warn_of_result;

  Presentation result;

 private:
  Watch& watch_;
  Reword reword_;
};

void run_call(Request request, const Listener& listener, const std::function<void(PackageCall&)>& work) {
  const Command& command = command_of(request.function);
  Reword reword = wording_of(request);
  // Shards are the program's, and so is every remedy for them.
  if (command.name == "merge") reword = std::identity();
  Names warnings;
  Arguments arguments = arguments_of(command, std::move(request), warnings);
  Watch watch;
  watch.run(listener, [&] {
    in_words_of(reword, [&] {
      PackageCall call(command, std::move(arguments), watch, reword);
      for (const std::string& warning : warnings) call.warn(warning);
      work(call);
    });
  });
}

void merge(PackageCall& call) {
  Names folders;
  for (const TableSource& folder : call.arguments.data) folders.push_back(std::get<std::string>(folder));
  if (folders.empty()) throw ArgumentError("`folders` is empty. Give the folder of every shard.");
  const MergedShards merged(call, folders);
  call.deliver_analysis(
      result_of(merged.job, merged.spec, merged.state, merged.facts, Team(call.context()).silent()));
}

Frame settings_frame(const Config& config, Language language) {
  return frame_of([&](const TakeRow& take) {
    for (const KnownSetting& known : known_settings()) {
      const Value& value = value_of(config, known.setting.key);
      take(Record{{{"key", known.setting.key},
                   {"value", value.is_none() ? "" : literal(value, language)},
                   {"meaning", known.setting.meaning},
                   {"allowed", expectation(known.setting, known.form)},
                   {"section", Wording{language}(known.section)}}});
    }
  });
}

/// The comments, which explain the scores, become a note.
Frame template_frame(const Call& call) {
  std::string_view rest = embedded_file("orcs/template.csv");
  Names comments;
  while (rest.starts_with("# ")) {
    const std::size_t end = rest.find('\n');
    comments.emplace_back(trim(rest.substr(1, end)));
    rest.remove_prefix(end + 1);
  }
  call.note(joined(comments, "\n"));
  return frame_of_csv(std::string(rest), "the template");
}

}  // namespace

Answer analyse(Request request, const Listener& listener) {
  const Wording wording = wording_of(request);
  std::optional<Answer> answer;
  run_call(std::move(request), listener, [&](PackageCall& call) {
    if (call.command.name == "load") {
      answer = loaded_answer(call, call.arguments.text("DIR"), wording.language);
      return;
    }
    if (call.command.name == "merge") {
      merge(call);
    } else if (call.command.run != nullptr) {
      call.command.run(call);
    } else {
      throw ArgumentError(call.command.name + " has no result.");
    }
    answer = fresh_answer(std::move(call.result), wording);
  });
  return answer.value();
}

SimulatedBiomass simulate(Request request, const Listener& listener) {
  SimulatedBiomass result;
  run_call(std::move(request), listener, [&](PackageCall& call) {
    const auto settings = call.configured<SimulationSettings>();
    const TestData data = call.read_series_or_fits();
    result = simulate_biomass(data, settings, call.context());
    call.warn_of_result(result);
  });
  return result;
}

Frame tabulate(Request request, const Listener& listener) {
  const Language language = request.language;
  Frame frame;
  run_call(std::move(request), listener, [&](PackageCall& call) {
    call.configure();
    frame = call.command.name == "settings" ? settings_frame(call.config, language) : template_frame(call);
  });
  return frame;
}

std::string report(Request request, const Listener& listener) {
  const std::optional<double> width = figure_width_of(request.values["figure_width"], request.language);
  request.values.erase("figure_width");
  std::string path;
  run_call(std::move(request), listener, [&](PackageCall& call) {
    const auto warn = [&](const std::string& message) { call.warn(message); };
    path = redraw_report(call, {.path = call.arguments.text("DIR"), .warn = warn}, width);
  });
  return path;
}

}  // namespace shoal::bindings
