#include "host/store/stored_result.hpp"

#include <fstream>

#include "host/core/files.hpp"
#include "host/core/json.hpp"
#include "host/report/document.hpp"
#include "host/report/json_writer.hpp"
#include "host/settings/config.hpp"

namespace shoal {
namespace {

/// Sends each entry of a summary to a hash, to a record of the few that are kept, or to both.
class Digester final : public Writer {
 public:
  void scalar(const Value& value) override {
    for (Writer* writer : writers_) writer->scalar(value);
  }
  void text(std::string_view text) override {
    for (Writer* writer : writers_) writer->text(text);
  }
  void begin_list() override {
    ++depth_;
    for (Writer* writer : writers_) writer->begin_list();
  }
  void end_list() override {
    --depth_;
    for (Writer* writer : writers_) writer->end_list();
  }
  void begin_record() override {
    if (++depth_ == 1) writers_ = {&hashed_, &kept_};
    for (Writer* writer : writers_) writer->begin_record();
  }
  void end_record() override {
    if (--depth_ == 0) writers_ = {&hashed_, &kept_};
    for (Writer* writer : writers_) writer->end_record();
  }
  void name(std::string_view name) override {
    if (depth_ == 1) {
      writers_.clear();
      // A later release may repeat a command into the folder of an earlier one.
      if (name != "run" && name != "version") writers_.push_back(&hashed_);
      if (is_among({"command", "config", "input_hash", "run", "version"}, name)) writers_.push_back(&kept_);
    }
    for (Writer* writer : writers_) writer->name(name);
  }

  [[nodiscard]] SummaryDigest digest() const {
    if (!kept_.value().is_record()) return {};
    SummaryDigest digest{.heading = kept_.value().record(), .hash = hash_};
    const Value run = digest.heading["run"];
    digest.heading.erase("run");
    if (!run.is_record() || !run.record()["files"].is_list()) return digest;
    for (const Value& name : run.record()["files"].list()) {
      if (name.is_text()) digest.files.push_back(name.text());
    }
    return digest;
  }

 private:
  std::string hash_;
  JsonWriter hashed_{JsonLayout::one_line,
                     [this](std::string_view block) { hash_ = hash_of(hash_.append(block)); }};
  ValueBuilder kept_;
  std::vector<Writer*> writers_;
  int depth_ = 0;
};

}  // namespace

SummaryDigest digest_of_file(const std::filesystem::path& path) {
  Digester digester;
  std::ifstream file(path, std::ios::binary);
  return std::filesystem::is_regular_file(path) && stream_json(file, digester) ? digester.digest()
                                                                               : SummaryDigest();
}

SummaryDigest digest_of(Field summary) {
  Digester digester;
  summary.write(digester);
  return digester.digest();
}

Record read_stored(const std::filesystem::path& path) {
  if (!std::filesystem::exists(path))
    throw input_error("{}: there is no such file. Name a folder that {} wrote.", path.string(),
                      option("--out"));
  return parse_stored(read_bytes(path), path);
}

Record parse_stored(const std::string& text, const std::filesystem::path& path) {
  const Value stored = parse_json(text, path.string());
  if (!stored.is_record() || !stored.record().contains("format_version"))
    throw input_error("{}: the file is damaged, or is not a result of shoal. Run the command again.",
                      path.string());
  if (const Value& format = stored.record()["format_version"]; format != result_format) {
    throw input_error("{}: format_version is {}, but this shoal reads {}. Use a newer shoal.", path.string(),
                      written(format), result_format);
  }
  return stored.record();
}

Config StoredResult::config() const {
  return config_from(flat_settings(summary["config"].record()), "config");
}

void StoredResult::fill(Presentation& presentation) const {
  presentation.settings = flat_settings(summary["config"].record());
  Field(Summary{presentation}).read(summary);
  Field(FigureData{presentation}).read(figure_data);
}

}  // namespace shoal
