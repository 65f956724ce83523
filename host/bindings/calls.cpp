// The entry points that the packages call.
#include "host/bindings/answer.hpp"
#include "host/bindings/arguments.hpp"
#include "host/bindings/frames.hpp"
#include "host/bindings/functions.hpp"
#include "host/bindings/watched.hpp"
#include "host/settings/setting_checks.hpp"

namespace shoal::bindings {
namespace {

/// A call from a package, which keeps what the shell would print.
class PackageCall final : public Call {
 public:
  PackageCall(const Command& chosen, Arguments given, Watch& watch, Language called_from)
      : Call(chosen, std::move(given)), language(called_from), watch_(watch) {}

  void note(std::string_view message) const override { watch_.note(in_language(message, language)); }
  void warn(std::string_view message) const override { watch_.warn(in_language(message, language)); }
  void show_text(std::string_view text) override { printed = text; }
  [[nodiscard]] Context context() const override { return watch_.watched(context_from_arguments()); }

  const Language language;
  Presentation result;
  std::string printed;

 private:
  void show(Presentation presentation) override { result = std::move(presentation); }

  Watch& watch_;
};

/// Runs `work` on a thread of its own, and returns its value.
template <class Work>
auto run_call(Request request, const Listener& listener, Work work) {
  const Command& command = command_of(request.function);
  const Language language = request.language;
  Names warnings;
  Arguments arguments = arguments_of(command, std::move(request), warnings);
  std::optional<std::invoke_result_t<Work, PackageCall&>> returned;
  Watch watch;
  watch.run(listener, language, [&] {
    PackageCall call(command, std::move(arguments), watch, language);
    for (const std::string& warning : warnings) call.warn(warning);
    returned = work(call);
  });
  return std::move(returned).value();
}

Frame settings_frame(const Config& config, Language language) {
  return frame_of([&](const TakeRow& take) {
    for (const KnownSetting& known : known_settings()) {
      const Value& value = value_of(config, known.setting.key);
      take(Record{{{"key", known.setting.key},
                   {"value", value.is_none() ? "" : literal(value, language)},
                   {"meaning", known.setting.meaning},
                   {"allowed", expectation(known.setting, known.form)},
                   {"section", in_language(known.section, language)}}});
    }
  });
}

/// Reads the CSV table that a command printed. The comments above it become a note.
Frame printed_frame(const PackageCall& call) {
  std::string_view rest = call.printed;
  Names comments;
  while (rest.starts_with("# ")) {
    const std::size_t end = rest.find('\n');
    comments.emplace_back(trim(rest.substr(1, end)));
    rest.remove_prefix(end + 1);
  }
  call.note(joined(comments, "\n"));
  return frame_of_csv(std::string(rest), call.command.name);
}

}  // namespace

Answer analyse(Request request, const Listener& listener) {
  const bool loads = request.function == "load";
  return run_call(std::move(request), listener, [loads](PackageCall& call) {
    if (loads) return loaded_answer(call, call.arguments.text("DIR"), call.language);
    if (call.command.run == nullptr || call.command.has(Takes::no_result))
      throw ArgumentError(call.command.name + " has no result.");
    call.command.run(call);
    return fresh_answer(std::move(call.result), call.language);
  });
}

SimulatedBiomass simulate(Request request, const Listener& listener) {
  return run_call(std::move(request), listener, [](PackageCall& call) {
    const auto settings = call.configured<SimulationSettings>();
    SimulatedBiomass result = simulate_biomass(call.read_series_or_fits(), settings, call.context());
    call.warn_of_result(result);
    return result;
  });
}

Frame tabulate(Request request, const Listener& listener) {
  return run_call(std::move(request), listener, [](PackageCall& call) {
    call.command.run(call);
    return call.command.has(Takes::settings) ? settings_frame(call.config, call.language)
                                             : printed_frame(call);
  });
}

std::string report(Request request, const Listener& listener) {
  return run_call(std::move(request), listener, [](PackageCall& call) {
    call.command.run(call);
    return call.printed.substr(0, call.printed.size() - 1);  // The path is followed by a newline.
  });
}

}  // namespace shoal::bindings
