#include "host/io/result.hpp"

#include "host/config/config.hpp"
#include "host/io/text.hpp"
#include "shoal/version.hpp"

namespace shoal {

std::string_view version() { return SHOAL_VERSION; }

Json result_document(const Provenance& provenance, const Result& result, const Json& run) {
  Json document{{"format_version", result_format}, {"command", provenance.command}, {"version", version()}};
  if ((provenance.scope & Scope::seed) != 0) document["seed"] = provenance.config.integer("seed");
  document["input_hash"] = provenance.input_hash.empty() ? Json() : Json(provenance.input_hash);
  if (provenance.embedded_input) document["embedded_input"] = true;
  with_room(document).update(result.summary);
  document["warnings"] = result.warnings;
  document["config"] = nested_settings(provenance.config, provenance.scope);
  document["run"] = joined(run, result.run);
  return document;
}

std::string LeftOut::sentence() const {
  std::map<std::string, std::vector<std::string>> by_reason;
  for (const Json& row : rows_) by_reason[text(row["reason"])].push_back(text(row["stock"]));
  std::vector<std::string> parts;
  for (const auto& [reason, stocks] : by_reason) {
    if (parts.size() < 8) parts.push_back(fmt::format("{} ({})", listing(stocks), reason));
  }
  return fmt::format("{}{}", fmt::join(parts, "; "), by_reason.size() > parts.size() ? "; and others" : "");
}

void LeftOut::report(Result& result) const {
  result.add_table("left_out", rows_);
  if (!rows_.empty())
    result.warnings.push_back(fmt::format("{} left out: {}", counted(rows_.size(), "stock"), sentence()));
}

}  // namespace shoal
