#include "host/store/file_names.hpp"

#include "host/report/presentation.hpp"

namespace shoal {
namespace {

/// "states-02.svg" gives "states.svg".
std::string without_page(const std::string& name) {
  const std::size_t dash = name.rfind('-');
  if (dash == std::string::npos) return name;
  const std::size_t after_digits = name.find_first_not_of("0123456789", dash + 1);
  const bool has_page =
      after_digits > dash + 1 && after_digits < name.size() && name.substr(after_digits) == ".svg";
  return has_page ? name.substr(0, dash) + ".svg" : name;
}

}  // namespace

FileNames::FileNames(Names own) : names_(std::move(own)) {
  names_.insert(names_.end(), {figure_data_name, settings_name, "report.html"});
}

bool FileNames::includes(const std::string& name) const {
  return name == summary_name || is_among(names_, without_page(name));
}

}  // namespace shoal
