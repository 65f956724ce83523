#include "host/stocks/series/choose_series.hpp"

#include <algorithm>
#include <bitset>
#include <tuple>

namespace shoal {
namespace {

bool is_alike(const std::string& a, const std::string& b) { return a == b || key_of(a) == key_of(b); }

/// Whether `full` agrees with `sparse`, and has a description or a unit that `sparse` lacks.
bool fills_in(const Label& sparse, const Label& full) {
  const bool says_more = (sparse.description.empty() && !full.description.empty()) ||
                         (sparse.unit.empty() && !full.unit.empty());
  if (!says_more || sparse.role != full.role || !is_alike(sparse.name, full.name)) return false;
  return (sparse.description.empty() || is_alike(sparse.description, full.description)) &&
         (sparse.unit.empty() || sparse.unit == full.unit);
}

/// Rows whose description or unit is blank take that of the other rows, if those agree.
std::vector<Segment> segments_of(const Assessment& assessment) {
  std::vector<Segment> written;
  for (const auto& [number, series] : assessment.series) {
    if (!series.readings.empty()) written.push_back({series.description, &series});
  }
  std::vector<Segment> segments = written;
  for (Segment& segment : segments) {
    std::vector<const Description*> donors;
    for (const Segment& other : written) {
      const bool is_donor = fills_in(segment.description->label, other.description->label);
      if (is_donor && !share_a_year(*segment.series, *other.series)) donors.push_back(other.description);
    }
    if (donors.size() == 1) segment.description = donors.front();
  }
  return segments;
}

/// Ranks the series that compete for one use. The lowest rank is preferred.
int rank_of(const Meaning& meaning) {
  if (Role::is_rate(meaning.role) || Role::is_unfished(meaning.role)) return 0;
  if (Role::is_catch(meaning.role)) return meaning.unit_kind == UnitKind::mass ? 0 : 1;
  if (meaning.kind == BiomassKind::total) return 0;
  if (meaning.kind == BiomassKind::spawning) return 1;
  return meaning.unit_kind == UnitKind::mass && meaning.kind != BiomassKind::relative ? 2 : 3;
}

/// The whole label breaks any tie, so that the order of the rows never decides.
bool is_better(const Segment& a, const Segment& b) {
  const auto preference = [](const Segment& segment) {
    const auto& [label, meaning, number] = *segment.description;
    return std::tuple(!label.is_named, rank_of(meaning), meaning.is_last_resort, label.role, label.rank,
                      std::string_view(label.name), -std::ssize(segment.series->readings));
  };
  if (preference(a) != preference(b)) return preference(a) < preference(b);
  return a.description->label < b.description->label;
}

std::uint32_t source_of(const Segment& segment) { return segment.series->readings.front().source; }

/// Whether `other` continues the same series, and is not an alternative to it.
bool continues(const Segment& best, const Segment& other, const Collector& collector) {
  const Description& first = *best.description;
  const Description& second = *other.description;
  if (first.meaning.role != second.meaning.role || first.meaning.kind != second.meaning.kind) return false;
  if (source_of(best) != source_of(other)) return true;
  if (!is_alike(first.label.name, second.label.name)) return false;
  // The parts of one sum belong together, whatever their units.
  if (!collector.options.sum_over.empty() || !share_a_part(*best.series, *other.series)) return true;
  // A download may give one catch twice, in two units. In a user's file such rows are fleets or a mistake.
  const bool is_duplicate =
      first.meaning.unit_kind != second.meaning.unit_kind ||
      (collector.tables[source_of(best)].is_download && first.label.unit != second.label.unit);
  return is_alike(first.label.description, second.label.description) && !is_duplicate;
}

bool is_all_zero(const ChosenSeries& choice) {
  return std::all_of(choice.segments.begin(), choice.segments.end(), [](const Segment& segment) {
    const std::vector<Reading>& readings = segment.series->readings;
    return segment.series->fault.empty() &&
           std::all_of(readings.begin(), readings.end(), [](auto& each) { return each.value == 0; });
  });
}

class Chooser {
 public:
  Chooser(const Assessment& assessment, const Collector& collector)
      : collector_(collector), segments_(segments_of(assessment)) {
    std::sort(segments_.begin(), segments_.end(), is_better);
    std::erase_if(segments_, [&](const Segment& segment) {
      if (segment.description != segment.series->description)
        choices_.notes.push_back("rows with a blank description or unit were read as " +
                                 segment.description->label.quoted());
      const Meaning& meaning = segment.description->meaning;
      Names& remarks = Role::is_rate(meaning.role) ? choices_.notes : choices_.warnings;
      if (!meaning.is_usable && !is_among(remarks, meaning.warning)) remarks.push_back(meaning.warning);
      return !meaning.is_usable;
    });
    // A quantity that only brackets name never displaces a plainly named one.
    std::bitset<Role::count> plain;
    for (const Segment& segment : segments_) {
      const Label& label = segment.description->label;
      for (int role = 0; role < Role::count && !label.is_guessed; ++role)
        plain[role] = plain[role] || Role::are_rivals(role, label.role);
    }
    std::erase_if(segments_, [&](const Segment& segment) {
      return segment.description->label.is_guessed && plain[segment.description->label.role];
    });
  }

  Choices choose(bool longer_catch_wins) && {
    choices_.biomass = best_of(Role::total, Role::index);
    choices_.mortality = best_of(Role::mortality, Role::mortality);
    choices_.exploitation = best_of(Role::exploitation, Role::exploitation);
    const ChosenSeries catches = best_of(Role::catches, Role::catches);
    const ChosenSeries landings = best_of(Role::landings, Role::landings);
    const bool may_be_landings = !landings.empty() && (longer_catch_wins || catches.years() == 0);
    choices_.catches = may_be_landings && landings.years() > catches.years() ? landings : catches;
    // FLR, for one, fills a catch that was never computed with zeros.
    if (!catches.empty() && !catches.label().is_named && is_all_zero(catches) && !is_all_zero(landings)) {
      choices_.catches = landings;
      choices_.warnings.push_back(fmt::format("{} is always zero, so the catch is {}",
                                              catches.label().quoted(), landings.label().quoted()));
    }
    if (!choices_.biomass.empty() && choices_.biomass.meaning().kind == BiomassKind::total)
      choices_.total = choices_.biomass;
    choices_.spawning = spawning();
    choices_.unfished = best_of(Role::unfished_total, Role::unfished_spawning);
    report_unused_alternatives(choices_.biomass, "biomass");
    report_unused_alternatives(choices_.catches, "catch");
    report_unused_alternatives(choices_.mortality, "F");
    report_unused_alternatives(choices_.exploitation, "the exploitation rate");
    return std::move(choices_);
  }

 private:
  /// The first segment whose description is wanted, and the segments that continue it.
  template <class Predicate>
  [[nodiscard]] ChosenSeries best_where(Predicate is_wanted) const {
    ChosenSeries choice;
    for (const Segment& segment : segments_) {
      if (!is_wanted(*segment.description)) continue;
      if (choice.empty() || continues(choice.segments.front(), segment, collector_))
        choice.segments.push_back(segment);
    }
    return choice;
  }

  [[nodiscard]] ChosenSeries best_of(int first_role, int last_role) const {
    return best_where([&](const auto& series) {
      return series.meaning.role >= first_role && series.meaning.role <= last_role;
    });
  }

  [[nodiscard]] ChosenSeries spawning() const {
    return best_where([](const auto& series) {
      return series.meaning.kind == BiomassKind::spawning || key_of(series.label.name) == "spawningoutput";
    });
  }

  /// Reports a choice between two series of one role. Preferring total biomass to SSB needs no remark.
  void report_unused_alternatives(const ChosenSeries& choice, std::string_view what) {
    for (const Segment& segment : segments_) {
      const auto is_this = [&](const Segment& chosen) { return chosen.series == segment.series; };
      if (choice.empty() || std::any_of(choice.segments.begin(), choice.segments.end(), is_this)) continue;
      const Label& label = segment.description->label;
      if (segment.description->meaning.role != choice.meaning().role) continue;
      Names& remarks = is_alike(label.name, choice.label().name) ? choices_.warnings : choices_.notes;
      remarks.push_back(
          fmt::format("{} is {}, and {} is not used", what, choice.label().quoted(), label.quoted()));
    }
  }

  const Collector& collector_;
  std::vector<Segment> segments_;  ///< the best first
  Choices choices_;
};

}  // namespace

std::size_t ChosenSeries::years() const {
  std::vector<int> years;
  for (const Segment& segment : segments) {
    for (const Reading& reading : segment.series->readings) years.push_back(reading.year);
  }
  std::sort(years.begin(), years.end());
  return std::unique(years.begin(), years.end()) - years.begin();
}

Choices choose_series(const Assessment& assessment, const Collector& collector) {
  return Chooser(assessment, collector).choose(assessment.longer_catch_wins);
}

}  // namespace shoal
