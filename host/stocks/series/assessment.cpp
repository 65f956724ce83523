#include "host/stocks/series/assessment.hpp"

#include <algorithm>
#include <bitset>
#include <set>

namespace shoal {
namespace {

using YearSet = std::bitset<limits::last_year + 1>;

void append_series(Series& into, const Series& from) {
  into.description = from.description;
  into.readings.insert(into.readings.end(), from.readings.begin(), from.readings.end());
  into.blanks.insert(into.blanks.end(), from.blanks.begin(), from.blanks.end());
  if (into.fault.empty()) into.fault = from.fault;
  into.has_confidential |= from.has_confidential;
}

YearSet years_in(const Series& series) {
  YearSet years;
  for (const Reading& reading : series.readings) years.set(reading.year);
  return years;
}

YearSet years_of_role(const Assessment& assessment, int role) {
  YearSet years;
  for (const auto& [number, series] : assessment.series) {
    if (series.description->label.role == role) years |= years_in(series);
  }
  return years;
}

}  // namespace

void Assessment::note(const std::string& message) {
  if (!is_among(notes, message)) notes.push_back(message);
}

void Assessment::fail(const InputError& error) {
  if (fault.empty()) fault = message_of(error);
}

void Assessment::absorb(const Assessment& other) {
  for (const auto& [number, from] : other.series) append_series(series[number], from);
  for (const auto& [name, from] : other.covariates) append_series(covariates[name], from);
  attributes.insert(other.attributes.begin(), other.attributes.end());
  if (common_name.empty()) common_name = other.common_name;
  for (const std::string& message : other.notes) note(message);
  if (fault.empty()) fault = other.fault;
  first_year = std::min(first_year, other.first_year);
  last_year = std::max(last_year, other.last_year);
  if (!first_forecast) first_forecast = other.first_forecast;
  longer_catch_wins |= other.longer_catch_wins;
}

bool Assessment::overlaps(const Assessment& other) const {
  for (int role = 0; role < Role::count; ++role) {
    if ((years_of_role(*this, role) & years_of_role(other, role)).any()) return true;
  }
  return false;
}

bool share_a_year(const Series& a, const Series& b) { return (years_in(a) & years_in(b)).any(); }

bool share_a_part(const Series& a, const Series& b) {
  if (!share_a_year(a, b)) return false;
  std::set<std::pair<int, Parts::Id>> parts;
  for (const Reading& reading : a.readings) parts.emplace(reading.year, reading.part);
  return std::any_of(b.readings.begin(), b.readings.end(), [&](const Reading& reading) {
    return parts.contains({reading.year, reading.part});
  });
}

}  // namespace shoal
