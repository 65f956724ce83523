// The steps that turn what a Collector has read into a Dataset.
#pragma once

#include "host/stocks/layouts/collector.hpp"

namespace shoal {

/// Joins assessments that are spelt in two ways, names the components of a stock, and applies --name. An
/// assessment that is joined to another is left empty.
void resolve_identities(Collector& collector);

/// Builds one Stock for each stock in the collector. Of several assessments it takes the one that the options
/// name, or else the newest with 25 years of biomass (ICES advice before its drafts), or else the longest. It
/// never splices them. A bad stock is an error, but is only left out of a download that also has good ones.
Dataset choose_assessments(Collector& collector);

/// Builds the yearly series of one assessment. Throws InputError for a bad cell in a series that it uses.
/// Unless it is a trial, the rows that went into the stock are recorded as used.
Stock build_stock(const Assessment& assessment, Collector& collector, bool is_trial = false);

/// How the parts of a year are combined into its value.
enum class Measure {
  amount,  ///< a catch, which is summed over every dimension
  mass,    ///< a biomass, which adds up over areas but is averaged over time
  level,   ///< an index or a covariate, which is only averaged over time
  rate     ///< a fishing rate, which must be equal in every part
};

struct RawSeries {
  std::string name;
  Measure measure = Measure::level;
  std::vector<Reading> readings;
  std::vector<std::pair<int, Parts::Id>> blanks;  ///< as in Series
};

/// The values over the assessment's years. Repeated rows count once, and rows that disagree are an error
/// unless they are parts of a year. How parts were combined is added to the stock's notes and warnings.
std::vector<double> yearly_values(RawSeries series, const Assessment& assessment, Collector& collector,
                                  Stock& stock);

/// Two values that one series has for one year.
struct Conflict {
  std::string name;  ///< the name of the series
  bool is_catch = false;
  Reading earlier;
  Reading later;
};

/// The error names the columns in which the rows differ, and the options that would resolve the conflict.
InputError conflict_error(const Conflict& conflict, const Assessment& assessment, const Collector& collector);

}  // namespace shoal
