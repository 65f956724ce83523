#include "host/stocks/layouts/named_columns.hpp"

#include <algorithm>

#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// Splits "A+B" into its terms.
Names terms_of(std::string_view sum) {
  Names terms;
  for (const std::string_view term : split_at(sum, '+')) terms.emplace_back(trim(term));
  return terms;
}

/// Whether several columns with this role can be added up.
bool is_amount(const std::string& role) { return role == "catch" || role == "landings" || role == "count"; }

}  // namespace

NamedColumns::NamedColumns(const Names& assignments, const Names& roles) {
  for (const std::string& assignment : assignments) {
    const auto [role, name] = split_assignment(assignment, option("--column"));
    const auto known = std::find_if(roles.begin(), roles.end(),
                                    [key = key_of(role)](auto& each) { return key_of(each) == key; });
    if (known == roles.end()) {
      throw input_error("{}: there is no role \"{}\". The roles are: {}.", option("--column", assignment),
                        role, listing(roles, 30));
    }
    const auto [entry, is_new] = names_.try_emplace(*known, name);
    if (is_new || entry->second == name) continue;
    const std::string sum = option("--column", *known, entry->second + "+" + name);
    throw input_error(R"({} gives the role {} twice, to "{}" and to "{}". Give it once{}.)",
                      option("--column"), *known, entry->second, name,
                      is_amount(*known) ? ", or add the two up with " + sum : "");
  }
}

bool NamedColumns::overrides(int role) const {
  if (Role::is_size(role)) return has(Role::total) || has(Role::spawning) || has(Role::index);
  return has(role) || (role == Role::catches && has(Role::landings));
}

Names NamedColumns::names_in(const Header& header, const std::string& role) const {
  std::string name = names_.at(role);
  if (header.has({name})) return {name};
  // "cpue.csv:Japan" means the column Japan in the file cpue.csv only.
  const std::size_t colon = name.find(':');
  if (colon != std::string::npos && contains(header.sheet().source, name.substr(0, colon)))
    name.erase(0, colon + 1);
  return is_amount(role) && !header.has({name}) ? terms_of(name) : Names{name};
}

bool NamedColumns::is_in(const Header& header, const std::string& role) const {
  if (!has(role)) return false;
  const Names names = names_in(header, role);
  return std::all_of(names.begin(), names.end(), [&](const std::string& name) { return header.has({name}); });
}

InputError NamedColumns::not_in(const Header& header, const std::string& role) const {
  return input_error("{}: {} names no column. There are: {}.", header.place(),
                     option("--column", role, names_.at(role)), listing(header.names(), 30));
}

std::vector<std::size_t> NamedColumns::columns(const Header& header, const std::string& role) {
  std::vector<std::size_t> found;
  for (const std::string& name : names_in(header, role)) {
    const auto column = header.find_one({name}, role);
    if (!column) throw not_in(header, role);
    found.push_back(*column);
  }
  used_.insert(role);
  return found;
}

std::set<std::size_t> NamedColumns::all_in(const Header& header) const {
  std::set<std::size_t> found;
  for (const auto& entry : names_) {
    if (!is_in(header, entry.first)) continue;
    for (const std::string& name : names_in(header, entry.first))
      found.insert(header.find({name}).value_or(0));
  }
  return found;
}

std::optional<std::string> NamedColumns::role_of_row(const Heading& name) {
  const auto is_this_row = [&](const std::string& term) {
    const std::string key = key_of(term);
    return !key.empty() && (key == name.whole_key || key == name.key || key == name.written_key);
  };
  for (const auto& [role, named] : names_) {
    const Names terms = is_amount(role) ? terms_of(named) : Names();
    const auto term = std::find_if(terms.begin(), terms.end(), is_this_row);
    if (!is_this_row(named) && term == terms.end()) continue;
    if (!is_this_row(named)) found_terms_[role].insert(*term);
    used_.insert(role);
    return role;
  }
  return std::nullopt;
}

void NamedColumns::check_sums_of_rows(const std::string& source) const {
  for (const auto& [role, found] : found_terms_) {
    for (const std::string& term : terms_of(names_.at(role))) {
      if (found.contains(term)) continue;
      throw input_error(
          R"({}: {} adds "{}", but no row of that name has a value. Correct it, or leave it out.)", source,
          option("--column", role, names_.at(role)), term);
    }
  }
}

Names NamedColumns::unused() const {
  Names options;
  for (const auto& [role, name] : names_) {
    if (!used_.contains(role)) options.push_back(option("--column", role, name));
  }
  return options;
}

}  // namespace shoal
