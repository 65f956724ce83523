#pragma once

#include <map>
#include <set>

#include "host/stocks/header.hpp"
#include "host/stocks/labels/names.hpp"

namespace shoal {

/// What --column says.
class NamedColumns {
 public:
  /// Throws InputError for a role that is not among `roles`, or that is given twice.
  NamedColumns(const Names& assignments, const Names& roles);

  [[nodiscard]] bool has(const std::string& role) const { return names_.contains(role); }
  [[nodiscard]] bool has(int role) const { return has(role_names()[role]); }
  [[nodiscard]] const std::string& name_of(const std::string& role) const { return names_.at(role); }
  /// Whether the user's choice for this role or a rival one leaves no place for a column of its usual names.
  [[nodiscard]] bool settles(int role) const;

  /// Whether this header has the role's column, or all of them.
  [[nodiscard]] bool is_in(const Header& header, const std::string& role) const;
  /// The error for a header that does not.
  [[nodiscard]] InputError not_in(const Header& header, const std::string& role) const;
  /// One column, or several for "A+B". Throws InputError if the header lacks one.
  std::vector<std::size_t> columns(const Header& header, const std::string& role);
  /// The columns of the header that were given any role.
  [[nodiscard]] std::set<std::size_t> all_in(const Header& header) const;
  /// The role that was given to a row of this name.
  std::optional<std::string> role_of_row(const Heading& name);

  /// The flags that have not named anything yet.
  [[nodiscard]] Names unused() const;

 private:
  [[nodiscard]] Names names_in(const Header& header, const std::string& role) const;

  std::map<std::string, std::string> names_;
  std::set<std::string> used_;
};

}  // namespace shoal
