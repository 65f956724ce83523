#include "host/stocks/series/choose_series.hpp"

#include <algorithm>
#include <tuple>

namespace shoal {
namespace {

bool is_alike(const std::string& a, const std::string& b) { return a == b || key_of(a) == key_of(b); }

/// Whether `full` says all that `sparse` does, and more.
bool fills_in(const Label& sparse, const Label& full) {
  const bool says_more = (sparse.description.empty() && !full.description.empty()) ||
                         (sparse.unit.empty() && !full.unit.empty());
  if (!says_more || sparse.role != full.role || !is_alike(sparse.name, full.name)) return false;
  return (sparse.description.empty() || is_alike(sparse.description, full.description)) &&
         (sparse.unit.empty() || sparse.unit == full.unit);
}

/// Rows whose description or unit is blank take that of the other rows, if those agree.
std::vector<Piece> pieces_of(const Assessment& assessment) {
  std::vector<Piece> written;
  for (const auto& [number, series] : assessment.series) {
    if (!series.readings.empty()) written.push_back({series.description, &series});
  }
  std::vector<Piece> pieces = written;
  for (Piece& piece : pieces) {
    std::vector<const Description*> donors;
    for (const Piece& other : written) {
      const bool is_donor = fills_in(piece.description->label, other.description->label);
      if (is_donor && !share_a_year(*piece.series, *other.series)) donors.push_back(other.description);
    }
    if (donors.size() == 1) piece.description = donors.front();
  }
  return pieces;
}

/// The lower, the better.
int merit_of(const Meaning& meaning) {
  if (Role::is_rate(meaning.role)) return 0;
  if (Role::is_catch(meaning.role)) return meaning.unit_kind == UnitKind::mass ? 0 : 1;
  if (meaning.kind == BiomassKind::total) return 0;
  if (meaning.kind == BiomassKind::spawning) return 1;
  return meaning.unit_kind == UnitKind::mass && meaning.kind != BiomassKind::relative ? 2 : 3;
}

/// The whole label comes last, so that the order of the rows never decides.
bool is_better(const Piece& a, const Piece& b) {
  const auto preference = [](const Piece& piece) {
    const auto& [label, meaning, number] = *piece.description;
    return std::tuple(!label.is_named, merit_of(meaning), meaning.is_last_resort, label.role, label.rank,
                      std::string_view(label.name), -std::ssize(piece.series->readings));
  };
  if (preference(a) != preference(b)) return preference(a) < preference(b);
  return a.description->label < b.description->label;
}

std::uint32_t source_of(const Piece& piece) { return piece.series->readings.front().source; }

/// Whether `other` is more of the same series, and not a rival.
bool continues(const Piece& best, const Piece& other, const Collector& collector) {
  const Description& first = *best.description;
  const Description& second = *other.description;
  if (first.meaning.role != second.meaning.role || first.meaning.kind != second.meaning.kind) return false;
  if (source_of(best) != source_of(other)) return true;
  if (!is_alike(first.label.name, second.label.name)) return false;
  if (!share_a_year(*best.series, *other.series) || !collector.options.sum_over.empty()) return true;
  // A download may tell one catch twice, in two units. In a user's file such rows are fleets or a mistake.
  const bool is_told_twice =
      first.meaning.unit_kind != second.meaning.unit_kind ||
      (collector.tables[source_of(best)].is_download && first.label.unit != second.label.unit);
  return is_alike(first.label.description, second.label.description) && !is_told_twice;
}

class Chooser {
 public:
  Chooser(const Assessment& assessment, const Collector& collector)
      : collector_(collector), pieces_(pieces_of(assessment)) {
    std::sort(pieces_.begin(), pieces_.end(), is_better);
    std::erase_if(pieces_, [&](const Piece& piece) {
      if (piece.description != piece.series->description)
        choices_.notes.push_back("rows with a blank description or unit were read as " +
                                 piece.description->label.quoted());
      const Meaning& meaning = piece.description->meaning;
      Names& remarks = Role::is_rate(meaning.role) ? choices_.notes : choices_.warnings;
      if (!meaning.is_usable && !is_among(remarks, meaning.doubt)) remarks.push_back(meaning.doubt);
      return !meaning.is_usable;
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
    say_which(choices_.biomass, "biomass");
    say_which(choices_.catches, "catch");
    say_which(choices_.mortality, "F");
    say_which(choices_.exploitation, "the exploitation rate");
    return std::move(choices_);
  }

 private:
  [[nodiscard]] ChosenSeries best_of(int first_role, int last_role) const {
    ChosenSeries choice;
    for (const Piece& piece : pieces_) {
      const int role = piece.description->meaning.role;
      if (role < first_role || role > last_role) continue;
      if (choice.empty() || continues(choice.pieces.front(), piece, collector_))
        choice.pieces.push_back(piece);
    }
    return choice;
  }

  /// Total biomass over SSB needs no word, but a choice between two of one role does.
  void say_which(const ChosenSeries& choice, std::string_view what) {
    for (const Piece& piece : pieces_) {
      const auto is_this = [&](const Piece& chosen) { return chosen.series == piece.series; };
      if (choice.empty() || std::any_of(choice.pieces.begin(), choice.pieces.end(), is_this)) continue;
      const Label& label = piece.description->label;
      if (piece.description->meaning.role != choice.meaning().role) continue;
      Names& remarks = is_alike(label.name, choice.label().name) ? choices_.warnings : choices_.notes;
      remarks.push_back(
          fmt::format("{} is {}, and {} is not used", what, choice.label().quoted(), label.quoted()));
    }
  }

  const Collector& collector_;
  std::vector<Piece> pieces_;  ///< the best first
  Choices choices_;
};

}  // namespace

std::size_t ChosenSeries::years() const {
  std::vector<int> years;
  for (const Piece& piece : pieces) {
    for (const Reading& reading : piece.series->readings) years.push_back(reading.year);
  }
  std::sort(years.begin(), years.end());
  return std::unique(years.begin(), years.end()) - years.begin();
}

Choices choose_series(const Assessment& assessment, const Collector& collector) {
  return Chooser(assessment, collector).choose(assessment.longer_catch_wins);
}

}  // namespace shoal
