// The values of one assessment as they were read, before any is chosen or added up.
#pragma once

#include <map>

#include "host/core/limits.hpp"
#include "host/stocks/labels/meaning.hpp"
#include "host/stocks/series/parts.hpp"

namespace shoal {

struct Reading {
  double value;
  std::int16_t year;
  bool is_fraction;      ///< its cell showed a percentage, so it has been divided by 100 already
  std::uint32_t source;  ///< index into Collector::sources and Collector::tables
  std::uint32_t row;     ///< the row in that table
  Parts::Id part;
};

/// A label with its meaning, kept once for all the series that bear it.
struct Description {
  Label label;
  Meaning meaning;
  std::size_t number = 0;  ///< counts the descriptions in order of first appearance
};

struct Series {
  const Description* description = nullptr;  ///< null for a covariate
  std::vector<Reading> readings;
  std::vector<std::pair<int, Parts::Id>> blanks;  ///< the years and parts of a catch whose cells are blank
  std::string fault;  ///< the marked error for its first bad cell, thrown only if the series is used
  bool has_confidential = false;
};

struct AssessmentId {
  std::string stock;
  std::string key;
  std::string year;
  std::string purpose;
  std::string component;  ///< a part of the stock that is assessed by itself
};

struct Assessment {
  AssessmentId id;
  std::string group;         ///< the stock's name, even where `id.stock` names an assessment
  std::uint32_t source = 0;  ///< the index of the first source in which it appears
  int first_year = limits::last_year + 1;
  int last_year = -1;
  std::optional<int> first_forecast;     ///< the first year that the file marks as a forecast
  bool longer_catch_wins = false;        ///< use landings if they have more years than catch, as for ICES
  std::map<std::size_t, Series> series;  ///< by Description::number
  std::map<std::string, Series> covariates;
  std::map<std::string, std::string> attributes;
  std::string common_name;
  Names notes;
  std::string fault;  ///< the first marked error that belongs to no single series

  [[nodiscard]] bool is_empty() const { return last_year < first_year && fault.empty(); }
  [[nodiscard]] int years() const { return std::max(last_year - first_year + 1, 0); }

  void note(const std::string& message);
  void fail(const InputError& error);
  /// Merges the other assessment's series, attributes and notes into this one.
  void absorb(const Assessment& other);
  /// Whether both assessments have a value for the same role in the same year.
  [[nodiscard]] bool overlaps(const Assessment& other) const;
};

bool share_a_year(const Series& a, const Series& b);
/// Whether both have a value for the same part of the same year.
bool share_a_part(const Series& a, const Series& b);

}  // namespace shoal
