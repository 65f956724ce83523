// The names of the columns that divide a year into parts, and of the rows that sum those parts up.
#include <algorithm>

#include "host/stocks/labels/names.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

constexpr std::string_view total_words = "total totals totales totaux totais sum suma soma somme subtotal";
/// These stand beside a total's word without narrowing it.
constexpr std::string_view general_words =
    "all grand general overall annual year years international world of the catch catches landings yield "
    "fleet fleets gear gears area areas country countries nations species fishery fisheries regions sectors "
    "months t mt kg tonnes tons live weight";
constexpr std::string_view statistic_labels =
    "mean means average avg median min max minimum maximum geomean gm arith sd stdev cv promedio media "
    "média mediana moyenne médiane";

}  // namespace

Dimension dimension_of(const Heading& heading) {
  constexpr std::string_view times =
      "month mon mo season seas quarter qtr week day date semester half period time timec step mes mês mois "
      "trimestre semestre saison temporada fecha semana semaine";
  constexpr std::string_view areas =
      "area subarea division subdivision zone region stratum rectangle área zona región região région";
  constexpr std::string_view fleets =
      "fleet gear country nation flag port sector metier métier vessel state fishery sex age category flota "
      "arte país pais pays puerto porto engin flottille frota";
  if (is_listed(heading.key, times)) return Dimension::time;
  const Names words = words_of(folded(heading.name));
  if (has_listed_word(words, areas) || heading.key.ends_with("area")) return Dimension::area;
  if (has_listed_word(words, fleets)) return Dimension::fleet;
  return has_listed_word(words, times) ? Dimension::time : Dimension::unknown;
}

bool divides_rows(const Heading& heading) {
  return dimension_of(heading) != Dimension::unknown && words_of(folded(heading.name)).size() == 1;
}

bool names_rival_runs(const Heading& heading) {
  constexpr std::string_view runs =
      "scenario scenarios model run version iter iteration retro retrospective peel sensitivity case "
      "assessment method source sim simulation replicate rep draw trial hypothesis configuration config "
      "variant option om mp escenario modelo scénario modèle";
  return has_listed_word(words_of(folded(heading.name)), runs) || heading.key.starts_with("scenario") ||
         heading.key.starts_with("model");
}

bool is_equilibrium_label(std::string_view cell) {
  return is_listed(key_of(cell), "virg virgin init initial equil equilibrium");
}

bool is_total_label(std::string_view cell) {
  const Names words = words_of(folded(cell));
  if (words.empty()) return false;
  if (is_listed(words.front(), total_words) || is_listed(words.back(), total_words)) return true;
  // "All trawls" is a sum of other rows, but "All other gears" is not.
  if (is_listed(words.front(), "all combined") || words.back() == "combined")
    return !has_listed_word(words, "other others remaining rest");
  return is_listed(key_of(cell),
                   "grandtotal allyears allareas allfleets allgears allcountries allspecies annual "
                   "todos todas tous toutes ensemble world global overall both");
}

Names words_beside_total(std::string_view cell) {
  Names words = words_of(folded(cell));
  std::erase_if(words, [](const std::string& word) {
    return is_listed(word, total_words) || is_listed(word, general_words) || is_listed(word, "sub combined");
  });
  return words;
}

bool is_subtotal_label(std::string_view cell) {
  if (!is_total_label(cell)) return false;
  // "Combined gears" may also be a gear of its own.
  return contains(key_of(cell), "subtotal") || has_listed_word(words_of(folded(cell)), "combined both") ||
         (words_of(folded(cell)).size() > 1 && !words_beside_total(cell).empty());
}

bool is_summary_label(std::string_view cell) {
  const std::string key = key_of(cell);
  return is_listed(key, total_words) || is_listed(key, statistic_labels) ||
         is_listed(key, "grandtotal all allyears") || folded(cell).ends_with(" total");
}

bool mentions_summary(std::string_view cell) {
  const Names words = words_of(folded(cell));
  return has_listed_word(words, total_words) || has_listed_word(words, statistic_labels);
}

bool is_dropped_as_total(std::string_view name, bool are_summed) {
  if (!is_subtotal_label(name)) return is_total_label(name) || is_summary_label(name);
  // "All Saints Bay" and "Cod combined" may be stocks.
  return !are_summed && mentions_summary(name);
}

}  // namespace shoal
