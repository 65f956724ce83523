#include "host/report/references.hpp"

namespace shoal {

const std::vector<Reference>& references() {
  static const std::vector<Reference> all{
      {"Anderson et al.", 2017,
       "Anderson SC, Cooper AB, Jensen OP, and others (2017). Improving estimates of population status and "
       "trend with superensemble models. Fish and Fisheries 18: 732-741."},
      {"Benjamini and Hochberg", 1995,
       "Benjamini Y, Hochberg Y (1995). Controlling the false discovery rate: a practical and powerful "
       "approach to multiple testing. Journal of the Royal Statistical Society B 57: 289-300."},
      {"Berkson et al.", 2011,
       "Berkson J, Barbieri L, Cadrin S, and others (2011). Calculating acceptable biological catch for "
       "stocks that have reliable catch data only (Only Reliable Catch Stocks, ORCS). NOAA Technical "
       "Memorandum."},
      {"Costello et al.", 2012,
       "Costello C, Ovando D, Hilborn R, and others (2012). Status and solutions for the world's unassessed "
       "fisheries. Science 338: 517-520."},
      {"Essington et al.", 2015,
       "Essington TE, Moriarty PE, Froehlich HE, and others (2015). Fishing amplifies forage fish population "
       "collapses. Proceedings of the National Academy of Sciences 112: 6648-6652."},
      {"Free", 2018,
       "Free CM (2018). Fisheries management in the face of capacity, data, and climate challenges. PhD "
       "dissertation, Rutgers University."},
      {"Free et al.", 2015,
       "Free CM, Jensen OP, Mendsaikhan B (2015). A mixed-method approach for quantifying illegal fishing "
       "and its impact on an endangered fish species. PLoS One 10: e0143960."},
      {"Free et al.", 2017,
       "Free CM, Jensen OP, Wiedenmann J, Deroba JJ (2017). The refined ORCS approach: a catch-based method "
       "for estimating stock status and catch limits for data-poor fish stocks. Fisheries Research 193: "
       "60-70."},
      {"Froese and Kesner-Reyes", 2002,
       "Froese R, Kesner-Reyes K (2002). Impact of fishing on the abundance of marine species. ICES CM "
       "2002/L:12."},
      {"Gunderson", 1997,
       "Gunderson DR (1997). Trade-off between reproductive effort and adult survival in oviparous and "
       "viviparous fishes. Canadian Journal of Fisheries and Aquatic Sciences 54: 990-998."},
      {"Kleisner et al.", 2013,
       "Kleisner K, Zeller D, Froese R, Pauly D (2013). Using global catch data for inferences on the "
       "world's marine fisheries. Fish and Fisheries 14: 293-311."},
      {"Martell and Froese", 2013,
       "Martell S, Froese R (2013). A simple method for estimating MSY from catch and resilience. Fish and "
       "Fisheries 14: 504-514."},
      {"Miramontes and Rohani", 2002,
       "Miramontes O, Rohani P (2002). Estimating 1/f^α scaling exponents from short time-series. Physica D "
       "166: 147-154."},
      {"Myllymäki et al.", 2017,
       "Myllymäki M, Mrkvička T, Grabarnik P, Seijo H, Hahn U (2017). Global envelope tests for spatial "
       "processes. Journal of the Royal Statistical Society B 79: 381-404."},
      {"Pauly", 1980,
       "Pauly D (1980). On the interrelationships between natural mortality, growth parameters, and mean "
       "environmental temperature in 175 fish stocks. ICES Journal of Marine Science 39: 175-192."},
      {"Pella and Tomlinson", 1969,
       "Pella JJ, Tomlinson PK (1969). A generalized stock production model. Bulletin of the Inter-American "
       "Tropical Tuna Commission."},
      {"Ricard et al.", 2012,
       "Ricard D, Minto C, Jensen OP, Baum JK (2012). Examining the knowledge base and status of "
       "commercially exploited marine species with the RAM Legacy Stock Assessment Database. Fish and "
       "Fisheries 13: 380-398."},
      {"Rodionov", 2004,
       "Rodionov SN (2004). A sequential algorithm for testing climate regime shifts. Geophysical Research "
       "Letters 31: L09204."},
      {"Rosenberg et al.", 2014,
       "Rosenberg AA, Fogarty MJ, Cooper AB, and others (2014). Developing new approaches to global stock "
       "status assessment and fishery production potential of the seas. FAO Fisheries and Aquaculture "
       "Circular 1086."},
      {"Siple et al.", 2019,
       "Siple MC, Essington TE, Plagányi ÉE (2019). Forage fish fisheries management requires a tailored "
       "approach to balance trade-offs. Fish and Fisheries 20: 110-124."},
      {"Storn and Price", 1997,
       "Storn R, Price K (1997). Differential evolution: a simple and efficient heuristic for global "
       "optimization over continuous spaces. Journal of Global Optimization 11: 341-359."},
      {"Then et al.", 2015,
       "Then AY, Hoenig JM, Hall NG, Hewitt DA (2015). Evaluating the predictive performance of empirical "
       "estimators of natural mortality rate using information on over 200 fish species. ICES Journal of "
       "Marine Science 72: 82-92."},
      {"Thorson et al.", 2013,
       "Thorson JT, Minto C, Minte-Vera CV, Kleisner KM, Longo C (2013). A new role for effort dynamics in "
       "the theory of harvested populations and data-poor stock assessment. Canadian Journal of Fisheries "
       "and Aquatic Sciences 70: 1829-1844."},
      {"Vasconcellos and Cochrane", 2005,
       "Vasconcellos M, Cochrane K (2005). Overview of world status of data-limited fisheries: inferences "
       "from landings statistics. In Fisheries Assessment and Management in Data-Limited Situations. Alaska "
       "Sea Grant."},
      {"Vert-pre et al.", 2013,
       "Vert-pre KA, Amoroso RO, Jensen OP, Hilborn R (2013). Frequency and intensity of productivity regime "
       "shifts in marine fish stocks. Proceedings of the National Academy of Sciences 110: 1779-1784."},
      {"Yletyinen et al.", 2018,
       "Yletyinen J, Butler WE, Ottersen G, and others (2018). When is a fish stock collapsed? Preprint, "
       "bioRxiv."},
  };
  return all;
}

Names references_in(std::string_view text) {
  Names cited;
  for (const auto& [authors, year, in_full] : references()) {
    if (contains(text, fmt::format("{} ({})", authors, year)) ||
        contains(text, fmt::format("{} {}", authors, year)))
      cited.emplace_back(in_full);
  }
  return cited;
}

}  // namespace shoal
