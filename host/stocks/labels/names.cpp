#include "host/stocks/labels/names.hpp"

#include <algorithm>
#include <unordered_map>

#include "host/stocks/labels/units.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

constexpr std::string_view ratio_keys =
    "tbdivtbmsy bdivbmsypref ssbdivssbmsy bbmsy relativebiomass depletion";
constexpr std::string_view other_ratio_keys = "ssbssbmsy bb0 bratio deplete fractionunfished";

/// These are catch only if they have a unit of mass. Without one, total mortality is the rate Z.
constexpr std::string_view mass_only_keys = "totalmortality totalfishingmortality";

Names listed(std::initializer_list<std::string_view> lists) {
  Names names;
  for (const std::string_view list : lists) {
    for (const std::string_view word : split_at(list, ' ')) names.emplace_back(word);
  }
  return names;
}

/// Each role lists its names in order of preference: RAM Legacy, ICES and plain English; then the assessment
/// programs (VPA, SAM, SPiCT, r4ss, DLMtool, TAF); then Spanish, French and Portuguese.
std::array<Names, Role::count> make_usual_names() {
  std::array<Names, Role::count> names;
  names[Role::total] = listed({
      "tbbest tb tbiomass totalbiomass totalstockbiomass biomass stockbiomass tsb b",
      "totalbio totalb totbio totbiomass bioall bioallan biosmry biosmryan smrybio summarybiomass",
      "biomasatotal biomassetotale biomassatotal biomasa biomasse biomassa",
  });
  names[Role::spawning] = listed({
      "ssb spawningbiomass spawningstockbiomass spawnerbiomass stocksize sb",
      "totspbio spawnbio spbio femalespawningbiomass maturebiomass",
      "biomasadesovante biomasareproductora biomasareproductiva biomassadesovante biomassareprodutora",
      "biomassereproductrice biomasseféconde biomassefeconde biomassedereproducteurs",
      "biomassedesreproducteurs biomassedustockreproducteur",
      "spawningstock spawningstocksize",
  });
  names[Role::index] = listed({
      ratio_keys,
      "bt biomassindex abundanceindex index abundance cpue",
      other_ratio_keys,
      "spawningoutput obsi obsi1 surveyindex lpue index1 spawningabundanceindex vulnerableabundanceindex",
      "índice indice índicedeabundancia indicedeabundancia indicedabondance índicedeabundância",
      "abundancia abundância abondance pue",
  });
  names[Role::catches] = listed({
      "tcbest tc catch catches totalcatch catchlandings ct yield harvest tonnes c",
      mass_only_keys,
      "totalcatches totcatch totaldeadcatch removals totalremovals",
      "obsc deadcatchb deadcatchban deadbio killbio",
      "capturatotal capturastotales capturastotais capturetotale capturestotales",
      "captura capturas capture captures prises",
      "catchbiomass totalcatchbiomass biomasscatch biomassofcatch biomassofthecatch biomasscaught caught",
      "catchweight totalcatchweight catchinweight catchbyweight weightofcatch weightcaught",
  });
  names[Role::landings] = listed({
      "tl landings totallandings landing",
      "land retaincatchb retaincatchban retbio",
      "desembarque desembarques desembarco desembarcos descargas",
      "débarquement débarquements debarquement debarquements",
      "landingsbiomass landedbiomass biomasslanded biomasslandings biomassoflandings landed",
      "landingsweight landedweight weightlanded landingsobserved observedlandings",
  });
  names[Role::mortality] = listed({
      "f fishingpressure fishingmortality fbar fmort",
      "meanf fapical apicalf",
      "mortalidadporpesca mortalitéparpêche mortaliteparpeche mortalidadeporpesca",
  });
  names[Role::exploitation] = listed({
      "erbest er exploitationrate exploitation harvestrate fishingrate u",
      "hr hrate totexploit",
      "tasadeexplotación tasadeexplotacion tauxdexploitation",
      "taxadeexploração taxadeexploracao taxadeexplotação",
  });
  names[Role::unfished_total] = listed({
      "totalunfished unfishedtotalbiomass totalbiomassunfished unfishedbiomass biomassunfished",
      "biomassnofishing totalbiomassnofishing nofishingbiomass biomasswithoutfishing",
  });
  names[Role::unfished_spawning] = listed({
      "ssbnofishing spawningunfished unfishedssb ssbunfished unfishedspawningbiomass spawningbiomassunfished",
      "spawningbiomassnofishing nofishingssb ssbwithoutfishing dynamicb0 dynamicbzero dynamicssb0 sbf0 ssbf0",
  });
  return names;
}

/// Matches "Fbar 3-6", "F 2-4" and R's "Fbar.2.4.", but not the reference points F40 and F0.1.
bool is_mean_over_ages(const Heading& heading) {
  Names words = words_of(folded(heading.name));
  std::erase_if(words, [](const std::string& word) { return is_listed(word, "age ages mean"); });
  if (words.size() < 2 || !is_listed(words[0], "f fbar meanf")) return false;
  const auto is_age = [](const std::string& word) { return is_digit(word[0]); };
  const bool is_range = words.size() == 3 && contains(heading.name, "-");
  return std::all_of(words.begin() + 1, words.end(), is_age) && (is_range || words[0] != "f");
}

const std::unordered_map<std::string, KnownName>& names_by_key() {
  static const auto by_key = [] {
    std::unordered_map<std::string, KnownName> known;
    for (int role = 0; role < Role::count; ++role) {
      int rank = 0;
      for (const std::string& name : usual_names(role)) known[name] = {role, rank++};
    }
    return known;
  }();
  return by_key;
}

}  // namespace

const Names& role_names() {
  static const Names names =
      listed({"biomass ssb index catch landings f exploitation unfished_biomass unfished_ssb",
              "stock year assessment"});
  return names;
}

std::optional<int> role_called(std::string_view name) {
  for (int role = 0; role < Role::count; ++role) {
    if (role_names()[role] == name || key_of(role_names()[role]) == name) return role;
  }
  return std::nullopt;
}

const Names& usual_names(int role) {
  static const std::array<Names, Role::count> names = make_usual_names();
  return names.at(role);
}

std::optional<KnownName> known_name(const Heading& heading) {
  const auto& by_key = names_by_key();
  if (is_listed(heading.key, mass_only_keys) && !tonnes_per(heading.unit)) return std::nullopt;
  for (const std::string* key : {&heading.whole_key, &heading.key}) {
    if (const auto found = by_key.find(*key); found != by_key.end()) return found->second;
  }
  return is_mean_over_ages(heading) ? std::optional(by_key.at("fbar")) : std::nullopt;
}

std::optional<int> role_of_key(const std::string& key) {
  const auto found = names_by_key().find(key);
  return found == names_by_key().end() ? std::nullopt : std::optional(found->second.role);
}

BiomassKind implied_kind(int role, const Heading& heading) {
  if (role == Role::total) return BiomassKind::total;
  if (role == Role::spawning) return BiomassKind::spawning;
  if (role != Role::index) return BiomassKind::none;
  if (heading.key == "spawningoutput") return BiomassKind::other;
  const bool is_ratio = is_listed(heading.key, ratio_keys) || is_listed(heading.key, other_ratio_keys);
  return is_ratio ? BiomassKind::relative : BiomassKind::index;
}

bool is_letter_sequence(const std::vector<Heading>& headings) {
  const auto has = [&](std::string_view letter) {
    return std::any_of(headings.begin(), headings.end(), [&](auto& each) { return each.key == letter; });
  };
  return has("a") && has("b");
}

const Names& year_names() {
  static const Names names = listed({"year years yr tsyear fishingyear calendaryear date season time",
                                     "año años anio ano anos année années annee annees an fecha period"});
  return names;
}

const Names& fish_length_names() {
  static const Names names{"length",   "lengths",     "lengthclass", "lengthclasses",
                           "len",      "totallength", "forklength",  "tl",
                           "fl",       "size",        "lngtclass",   "talla",
                           "longitud", "longueur",    "taille",      "comprimento"};
  return names;
}

const Names& stock_names() {
  static const Names names =
      listed({"stock fishstock stockkeylabel stockname stockid stockcode assessid stocklong population name "
              "species commonname scientificname",
              "estoque especie espécie espèce espece"});
  return names;
}

const Names& quantity_names() {
  static const Names names =
      listed({"metric quantity variable parameter qname slot indicator series measure type label"});
  return names;
}

const Names& value_names() {
  static const Names names = listed({"value values data estimate est valor valeur"});
  return names;
}

const Names& unit_names() {
  static const Names names =
      listed({"units unit unitname measure unidad unidades unité unités unite unidade"});
  return names;
}

Names other_than(Names names, const Heading& taken) {
  std::erase(names, taken.key);
  return names;
}

}  // namespace shoal
