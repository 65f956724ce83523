#pragma once

#include <map>
#include <set>

#include "host/stocks/header.hpp"
#include "host/stocks/labels/names.hpp"

namespace shoal {

/// The roles that --column assigns to columns.
class NamedColumns {
 public:
  /// Throws InputError for a role that is not among `roles`, or that is given twice.
  NamedColumns(const Names& assignments, const Names& roles);

  [[nodiscard]] bool has(const std::string& role) const { return names_.contains(role); }
  [[nodiscard]] bool has(int role) const { return has(role_names()[role]); }
  [[nodiscard]] const std::string& name_of(const std::string& role) const { return names_.at(role); }
  /// Whether --column assigns this role or an alternative to it, so that the role's usual names are ignored.
  [[nodiscard]] bool overrides(int role) const;

  /// Whether this header has the role's column, or every column of a sum "A+B".
  [[nodiscard]] bool is_in(const Header& header, const std::string& role) const;
  /// The error for a header that lacks the role's column.
  [[nodiscard]] InputError not_in(const Header& header, const std::string& role) const;
  /// One column, or several for "A+B". Throws InputError if the header lacks one.
  std::vector<std::size_t> columns(const Header& header, const std::string& role);
  /// The columns of the header that were given any role.
  [[nodiscard]] std::set<std::size_t> all_in(const Header& header) const;
  /// The role that was given to a row of this name.
  std::optional<std::string> role_of_row(const Heading& name);

  /// The marked --column options that have not matched anything yet.
  [[nodiscard]] Names unused() const;
  /// Throws InputError if some of the rows in a sum "A+B" were found, but not all.
  void check_sums_of_rows(const std::string& source) const;

 private:
  [[nodiscard]] Names names_in(const Header& header, const std::string& role) const;

  std::map<std::string, std::string> names_;
  std::set<std::string> used_;
  std::map<std::string, std::set<std::string>> found_terms_;  ///< by role
};

}  // namespace shoal
