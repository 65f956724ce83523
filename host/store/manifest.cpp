#include "host/store/manifest.hpp"

#include <fstream>

#include "host/core/files.hpp"
#include "host/report/presentation.hpp"

namespace shoal {
namespace {

/// Format 1 is one name to a line. Format 2 has a heading, and a space and the hash after each name.
constexpr std::string_view manifest_heading = "shoal files ";
constexpr std::string_view manifest_format = "2";

/// Removes a figure's page number, so that "states-02.svg" gives "states.svg".
std::string without_page(const std::string& name) {
  const std::size_t dash = name.rfind('-');
  if (dash == std::string::npos) return name;
  const std::size_t after_digits = name.find_first_not_of("0123456789", dash + 1);
  const bool has_page =
      after_digits > dash + 1 && after_digits < name.size() && name.substr(after_digits) == ".svg";
  return has_page ? name.substr(0, dash) + ".svg" : name;
}

}  // namespace

Manifest read_manifest(const std::filesystem::path& folder) {
  const std::filesystem::path path = folder / manifest_name;
  if (!std::filesystem::is_regular_file(path)) return {};
  Manifest manifest;
  std::ifstream lines(path);
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with(manifest_heading)) {
      const std::string_view format = trim(std::string_view(line).substr(manifest_heading.size()));
      if (format == manifest_format) continue;
      throw input_error("{}: its format is {}, but this shoal reads up to {}. Use a newer shoal.",
                        path.string(), clean_text(format), manifest_format);
    }
    const std::string name = line.substr(0, line.find_first_of(" \r"));
    const bool is_plain_name = !name.empty() && !name.starts_with('.') && !contains(name, "/");
    if (is_plain_name) manifest[name] = trim(std::string_view(line).substr(name.size()));
  }
  return manifest;
}

OutputFile manifest_file(const Manifest& manifest) {
  std::string text = fmt::format("{}{}\n", manifest_heading, manifest_format);
  for (const auto& [name, hash] : manifest) text += fmt::format("{} {}\n", name, hash);
  return text_file(manifest_name, text);
}

bool has_hash(const std::filesystem::path& path, const std::string& hash) {
  try {
    return std::filesystem::is_regular_file(std::filesystem::symlink_status(path)) &&
           (hash_of_file(path) == hash || hash_of_file(path, LineEnds::as_line_feeds) == hash);
  } catch (const std::system_error&) {
    return false;
  }
}

Names changed_files(const std::filesystem::path& folder) {
  Names names;
  for (const auto& [name, hash] : read_manifest(folder)) {
    // A link is followed, since tools such as git-annex and DVC replace each file with one.
    std::error_code absent;
    const std::filesystem::path file = std::filesystem::canonical(folder / name, absent);
    if (!hash.empty() && !absent && !has_hash(file, hash)) names.push_back(name);
  }
  return names;
}

FileNames::FileNames(Names own) : names_(std::move(own)) {
  names_.insert(names_.end(), {figure_data_name, settings_name, "report.html"});
}

bool FileNames::includes(const std::string& name) const {
  return name == summary_name || is_among(names_, without_page(name));
}

}  // namespace shoal
