#include "host/stocks/labels/meaning.hpp"

#include <algorithm>
#include <bitset>

#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// What the words of a description or a unit can say.
enum class Trait {
  index,      ///< proportional to the stock, by an unknown factor
  relative,   ///< divided by a reference point or a mean
  quotient,   ///< one biomass "/" another, which may also mean "or": "SSB/B45cm"
  length,     ///< a length, which defines a part of the stock
  numbers,    ///< fish or eggs, not their weight
  abundance,  ///< numbers, unless the unit is a mass
  recruits,   ///< the fish of one year class
  spawning,
  total,
  biomass,       ///< biomass of no stated kind; it only marks the label as recognised
  transformed,   ///< a logarithm or a change
  proxy,         ///< a proxy for fishing, such as effort or SPR, that is not a rate
  exploitation,  ///< the share of the stock caught in a year
  mortality,     ///< instantaneous F
  pressure,      ///< either an exploitation rate or F
  count
};

struct KnownLabel {
  Trait trait;
  std::string_view phrases;  ///< separated by |. A space stands for a word boundary.
};

constexpr std::array known_labels{
    KnownLabel{Trait::index, "index| índice| indice|cpue|lpue|survey"},
    KnownLabel{Trait::relative,
               " relativ| rel | frel | hrrel |depletion|msy|unfished|standardi| scaled |/ mean |/ k |b 0 |"
               "blim |bpa |trigger|bref |target"},
    KnownLabel{Trait::quotient, "b / b|/ ssb|/ sb|/ tsb"},
    KnownLabel{Trait::length, " cm "},
    KnownLabel{Trait::numbers, " egg| number| larva| individual| output | pups "},
    KnownLabel{Trait::abundance, " abundance | count "},
    KnownLabel{Trait::recruits, " recruits | recruitment "},
    KnownLabel{Trait::spawning, "ssb| spawn| mature | desovante | reproduct"},
    KnownLabel{Trait::total, " total | summary | tsb "},
    KnownLabel{Trait::biomass, "biomass"},
    KnownLabel{Trait::transformed, " log | ln | change | anomal"},
    KnownLabel{Trait::proxy,
               "spr |effort|proxy|indicator| lbi |length based| inverse | f / f| z |total mortality|natural "
               "mortality"},
    KnownLabel{Trait::exploitation,
               "exploitation|harvest| catch /| catches /| landings /| yield /| hr | er | u | c / b "},
    KnownLabel{Trait::mortality, " f | fbar | fmort |fishing mortality|mortality rate"},
    KnownLabel{Trait::pressure, "fishing pressure|fishing rate"}};

class Traits {
 public:
  explicit Traits(std::string_view text) {
    if (text.empty()) return;
    std::string plain = folded(text);
    // words_of() would drop the slash, so it passes through as a word that no label has.
    replace_all(plain, "/", " ÷ ");
    plain = " " + joined(words_of(plain), " ") + " ";
    replace_all(plain, "÷", "/");
    for (const KnownLabel& known : known_labels) {
      for (const std::string_view phrase : split_at(known.phrases, '|')) {
        if (contains(plain, phrase)) found_.set(static_cast<std::size_t>(known.trait));
      }
    }
  }

  [[nodiscard]] bool has(Trait trait) const { return found_[static_cast<std::size_t>(trait)]; }
  [[nodiscard]] bool has_any(std::initializer_list<Trait> traits) const {
    return std::any_of(traits.begin(), traits.end(), [&](Trait trait) { return has(trait); });
  }
  [[nodiscard]] bool empty() const { return found_.none(); }

 private:
  std::bitset<static_cast<std::size_t>(Trait::count)> found_;
};

/// Salmon are counted as "Adult Spawners" or "Redds per Mile", which are not a spawning biomass.
std::optional<UnitKind> kind_of_salmon_unit(const Label& label) {
  const Names words = words_of(folded(label.unit.empty() ? label.description : label.unit));
  const auto is_mass = [](const std::string& word) {
    return word == "biomass" || word == "weight" || tonnes_per(word);
  };
  const bool is_counted =
      has_listed_word(words, "spawners adults redd redds smolts jacks escapement") ||
      (!label.unit.empty() && has_listed_word(words, "spawner") && !has_listed_word(words, "recruit"));
  if (!is_counted || std::any_of(words.begin(), words.end(), is_mass)) return std::nullopt;
  return has_listed_word(words, "per") || contains(label.unit, "/") ? UnitKind::density : UnitKind::count;
}

/// The traits that a label's words have, and the kind of its unit.
struct ParsedLabel {
  explicit ParsedLabel(const Label& label)
      : traits(joined({label.description, label.remark, label.has_unit_in_name ? "" : label.unit}, " ; ")),
        unit(kind_of_unit(label.unit)) {
    // "Apical F", "(survey)" and "(TB)" stand where a unit might, but describe the series.
    const bool is_scaled = label.unit.find("00") != std::string::npos;
    const bool is_described =
        !Traits(label.unit).empty() || (label.has_unit_in_name && known_name(Heading(label.unit)));
    if (!label.has_unit_in_name) unit = kind_of_salmon_unit(label).value_or(unit);
    if (unit == UnitKind::unknown && !is_scaled && is_described) unit = UnitKind::none;
  }

  Traits traits;
  UnitKind unit;
};

Meaning unusable(const Label& label, std::string_view what) {
  return {.role = label.role,
          .is_usable = false,
          .warning = fmt::format("{} is not {}, and is not used", label.quoted(), what)};
}

BiomassKind kind_of_size(const Label& label, const ParsedLabel& parsed) {
  const Traits& traits = parsed.traits;
  const bool is_mass = parsed.unit == UnitKind::mass;
  if (traits.has(Trait::index) || parsed.unit == UnitKind::density) return BiomassKind::index;
  // "SSB/B40%" is relative to a reference point, whatever unit it is given.
  const bool may_mean_or = (is_mass || traits.has(Trait::length)) && !contains(label.description, "%");
  const bool is_quotient = traits.has(Trait::quotient) && !may_mean_or;
  const auto is_dimensionless = [](UnitKind kind) {
    return kind == UnitKind::ratio || kind == UnitKind::percent;
  };
  if (traits.has(Trait::relative) || is_quotient || is_dimensionless(parsed.unit) ||
      is_dimensionless(kind_of_unit(label.description)))
    return BiomassKind::relative;
  if (parsed.unit == UnitKind::count || traits.has(Trait::numbers)) return BiomassKind::other;
  if (traits.has(Trait::abundance) && !is_mass) return BiomassKind::other;
  if (traits.has(Trait::recruits)) return BiomassKind::other;
  if (traits.has(Trait::spawning)) return BiomassKind::spawning;
  // In "SSB (total)" the brackets say that no part is left out.
  if (traits.has(Trait::total) && !label.description.empty()) return BiomassKind::total;
  return label.description.empty() ? label.kind : BiomassKind::other;
}

Meaning with_unit(const Label& label, const ParsedLabel& parsed) {
  Meaning meaning{.role = label.role, .unit_kind = parsed.unit};
  const bool is_in_a_cell = !label.has_unit_in_name && kind_of_unit(label.unit) != UnitKind::none;
  if (parsed.unit != UnitKind::none || is_in_a_cell) meaning.unit = label.unit;
  return meaning;
}

std::string unknown_unit(const Label& label) {
  return fmt::format(R"("{}" of "{}" is no unit that shoal knows)", label.unit, label.name);
}

Meaning meaning_of_size(const Label& label, const ParsedLabel& parsed) {
  const bool is_derived = parsed.unit == UnitKind::derived || parsed.traits.has(Trait::transformed);
  if (is_derived && !label.is_named) return unusable(label, "a size of the stock");
  Meaning meaning = with_unit(label, parsed);
  // A series named as an index remains an index, whatever its unit.
  const bool is_called_index = label.role == Role::index && label.kind != BiomassKind::other;
  meaning.kind = is_called_index && label.description.empty() ? label.kind : kind_of_size(label, parsed);
  if (is_total_or_spawning(meaning.kind) && parsed.unit == UnitKind::unknown)
    meaning.warning = unknown_unit(label);
  if (parsed.traits.has(Trait::recruits)) {
    meaning.is_last_resort = true;
    meaning.warning = fmt::format("its size is {}, which counts recruits and not the stock", label.quoted());
  } else if (meaning.kind == BiomassKind::other && parsed.traits.empty() && !label.description.empty()) {
    meaning.warning =
        fmt::format("{} is no label that shoal knows, so it is not taken for a biomass", label.quoted());
  }
  return meaning;
}

Meaning meaning_of_catch(const Label& label, const ParsedLabel& parsed) {
  const bool is_amount = parsed.unit == UnitKind::none || parsed.unit == UnitKind::mass ||
                         parsed.unit == UnitKind::count || parsed.unit == UnitKind::unknown;
  if (!is_amount && !label.is_named) return unusable(label, "an amount caught");
  Meaning meaning = with_unit(label, parsed);
  if (parsed.unit == UnitKind::unknown) meaning.warning = unknown_unit(label);
  meaning.is_last_resort = !label.description.empty() && !parsed.traits.has(Trait::total);
  return meaning;
}

bool is_fishing_rate(const Label& label, const ParsedLabel& parsed) {
  const Traits& traits = parsed.traits;
  // Catch over spawning biomass can be any size, since most of the catch may be immature.
  if (traits.has_any({Trait::relative, Trait::proxy, Trait::transformed, Trait::spawning})) return false;
  if (contains(folded(label.description + label.remark + label.unit), "index")) return false;
  const bool is_named_rate = traits.has_any({Trait::exploitation, Trait::mortality});
  if (!is_named_rate && !traits.has(Trait::pressure) && !label.description.empty()) return false;
  switch (parsed.unit) {
    case UnitKind::none:
    case UnitKind::rate:
    case UnitKind::percent: return true;
    // ICES uses the unit "ratio" for both absolute and relative rates, so other evidence is needed.
    case UnitKind::ratio: return is_named_rate || label.has_unit_in_name || label.role == Role::exploitation;
    case UnitKind::mass:
    case UnitKind::count:
    case UnitKind::density:
    case UnitKind::derived: return false;
    // Brackets after a name may hold any remark, but unknown text in a column of units is an unknown unit.
    case UnitKind::unknown: return label.has_unit_in_name;
  }
  return false;
}

Meaning meaning_of_rate(const Label& label, const ParsedLabel& parsed) {
  const bool is_assigned_by_user = label.is_named && label.description.empty();
  if (!is_assigned_by_user && !is_fishing_rate(label, parsed))
    return unusable(label, "a fishing rate that shoal knows");
  Meaning meaning{.role = label.role};
  if (parsed.unit == UnitKind::unknown) meaning.warning = unknown_unit(label);
  const bool is_percent =
      parsed.unit == UnitKind::percent || kind_of_unit(label.description) == UnitKind::percent;
  if (is_percent) meaning.divisor = 100;
  // A fishing pressure in percent is an exploitation rate, unless it is described as F.
  const bool is_share = is_percent && !label.has_unit_in_name && !parsed.traits.has(Trait::mortality);
  if (!is_assigned_by_user && (parsed.traits.has(Trait::exploitation) || is_share))
    meaning.role = Role::exploitation;
  if (is_percent && meaning.role == Role::mortality)
    meaning.warning = fmt::format("{} was divided by 100 and taken for an instantaneous F", label.quoted());
  return meaning;
}

}  // namespace

void Label::set_unit(std::string text) {
  if (text.empty()) return;
  unit = std::move(text);
  has_unit_in_name = false;
}

std::string Label::quoted() const {
  const std::string& what = description.empty() ? name : description;
  if (unit.empty() || (has_unit_in_name && description.empty())) return fmt::format("\"{}\"", what);
  return fmt::format(R"("{}" in "{}")", what, unit);
}

Label label_of(int role, const Heading& heading, bool is_named) {
  Label label{.role = role,
              .kind = implied_kind(role, heading),
              .name = heading.name,
              .remark = heading.remark,
              .unit = heading.unit,
              .has_unit_in_name = !heading.unit.empty(),
              .is_named = is_named,
              .is_guessed = heading.is_guessed && !is_named};
  // RAM Legacy's best series are always in tonnes.
  if (label.unit.empty() && is_listed(heading.key, "tbbest tcbest tonnes")) label.unit = "tonnes";
  return label;
}

Meaning meaning_of(const Label& label) {
  const ParsedLabel parsed(label);
  if (Role::is_size(label.role) || Role::is_catch(label.role)) {
    Meaning meaning =
        Role::is_size(label.role) ? meaning_of_size(label, parsed) : meaning_of_catch(label, parsed);
    if (label.is_guessed && meaning.warning.empty())
      meaning.warning = fmt::format("\"{}\" was read as the whole {}, as its brackets suggest", label.name,
                                    role_names()[label.role]);
    return meaning;
  }
  // The brackets of "SSB (no fishing)" hold no unit.
  if (Role::is_unfished(label.role))
    return {.role = label.role, .unit = tonnes_per(label.unit) ? label.unit : ""};
  return meaning_of_rate(label, parsed);
}

}  // namespace shoal
