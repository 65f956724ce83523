// Whether each GPU gives the right numbers.
#include "host/core/files.hpp"
#include "tools/gpu_kit/stage.hpp"

namespace shoal::kit {
namespace {

void compare_bits(Stage& stage, const Gpu& gpu) {
  const Step heading{.table = "The fused path's bits, against those of the PTX interpreter",
                     .name = fmt::format("bits on GPU {}", gpu.number)};
  if (!stage.has_kit_for(heading)) return;
  stage.attempt(heading, [&](Step& step) {
    const Json expected = Json::parse(read_bytes(stage.options.kit / "expected-bits.json")).at("cases");
    const Json actual =
        Json::parse(stage.run(step, stage.probe({"bits", std::to_string(gpu.number)})).out).at("cases");
    Names differences;
    for (const auto& [name, hashes] : expected.items()) {
      Names parts;
      for (const auto& [part, hash] : hashes.items()) {
        if (actual.at(name).at(part) != hash) parts.push_back(part);
      }
      if (!parts.empty()) differences.push_back(fmt::format("{} ({})", name, joined(parts, ", ")));
    }
    step.facts = {{"cases", expected.size()}, {"differing", differences.size()}};
    if (expected.empty()) step.fail("the kit holds no expected bits");
    if (!differences.empty()) step.fail("the bits differ under " + listing(differences, 4));
  });
}

/// One step for each case and path. The result stays in `folder`.
void validate(Stage& stage, const Gpu& gpu, const std::string& noise, const Names& settings,
              const std::string& folder) {
  Step whole{.table = "shoal validate", .name = fmt::format("{} noise on GPU {}", noise, gpu.number)};
  const Names where{"validate",
                    "--backend",
                    "cuda",
                    "--device",
                    std::to_string(gpu.number),
                    "--json",
                    "--quiet",
                    "--out",
                    stage.result_folder(folder, gpu),
                    "--overwrite"};
  const Process process = stage.run(whole, stage.shoal(where + settings + stage.options.shoal_options));
  // The user's options may rule this noise out, as synthesis=mirrored does. shoal then exits with 2.
  if (process.status == 2 && !settings.empty() && !stage.options.shoal_options.empty())
    return stage.add(whole.skip(last_lines(process.err)));
  const Json result = Json::parse(process.out, nullptr, false);
  if (!result.is_object())
    return stage.add(whole.status == Status::failed ? whole : whole.fail("it printed no result"));
  for (const Json& check : result.at("checks")) {
    Step step{.table = whole.table,
              .name = fmt::format("{}, {}, {}", check.at("case").get<std::string>(),
                                  check.at("gpu_path").get<std::string>(), whole.name),
              .command = whole.command,
              .log = whole.log};
    for (const char* field : {"slots", "same_attempt", "worst_minimum_error", "worst_z"})
      step.facts[field] = check.at(field);
    if (check.at("agrees") != true) step.fail(joined(check.at("problems").get<Names>(), "; "));
    stage.add(step);
  }
  if (whole.status == Status::failed && result.at("agrees") == true) stage.add(whole);
  for (const Json& skipped : result.at("skipped")) {
    stage.add(
        Step{.table = whole.table, .name = skipped.at("backend").get<std::string>() + ", " + whole.name}.skip(
            skipped.at("reason")));
  }
}

void validate_every_null(Stage& stage, const Gpu& gpu) {
  validate(stage, gpu, "spectral", {}, "validate");
  // The script preset can have no other noise.
  for (const std::string noise : {"ar1", "regime"}) {
    for (const std::string preset : {"paper", "production", "matched"}) {
      validate(stage, gpu, noise, {"--set", "preset=" + preset, "--set", "noise=" + noise},
               fmt::format("validate-{}-{}", preset, noise));
    }
  }
}

void run_device_tests(Stage& stage) {
  Step whole{.table = "The tests that need a GPU", .name = "device tests"};
  if (!stage.has_kit_for(whole)) return;
  const std::filesystem::path results = stage.options.out / "device-tests.json";
  std::filesystem::remove(results);
  stage.run(whole, Names{"env", "SHOAL_TEST_DEVICES=" + stage.machine.gpu_list()} +
                       stage.probe({"tests", "--gtest_output=json:" + results.string()}));
  if (!is_there(results))
    return stage.add(whole.status == Status::failed ? whole : whole.fail("they wrote no results"));
  const Json suites = Json::parse(read_bytes(results)).at("testsuites");
  bool has_failure = false;
  for (const Json& suite : suites) {
    for (const Json& test : suite.at("testsuite")) {
      Step step{.table = whole.table, .name = test.at("name"), .command = whole.command, .log = whole.log};
      if (test.contains("failures")) {
        step.fail(last_lines(test["failures"].at(0).at("failure").get<std::string>()));
        has_failure = true;
      } else if (test.at("result") == "SKIPPED") {
        step.skip(step.name.ends_with("/cufft") ? stage.machine.why_no_cufft : "it needs a second GPU");
      }
      stage.add(step);
    }
  }
  if (suites.empty()) whole.fail("there are none in the kit");
  if (whole.status == Status::failed && !has_failure) stage.add(whole);
}

}  // namespace

void check_correctness(Stage& stage) {
  for (const Gpu& gpu : stage.machine.gpus) compare_bits(stage, gpu);
  for (const Gpu& gpu : stage.machine.gpus) validate_every_null(stage, gpu);
  run_device_tests(stage);
}

}  // namespace shoal::kit
