#include "host/input/assessments.hpp"

#include <set>
#include <tuple>

#include "kernels/series/moments.hpp"

namespace shoal {
namespace {

constexpr std::size_t long_enough = 25;

struct Candidate {
  const Assessment* assessment;
  Stock stock;
  std::string label;
};

bool years_overlap(const Assessment& a, const Assessment& b) {
  for (int role = 0; role < Role::count; ++role) {
    std::set<int> years;
    for (const Reading& reading : a.quantities[role].readings) years.insert(reading.year);
    for (const Reading& reading : b.quantities[role].readings) {
      if (years.contains(reading.year)) return true;
    }
  }
  return false;
}

void absorb(Quantity& into, const Quantity& from) {
  if (into.readings.empty()) {
    into = from;
  } else {
    into.readings.insert(into.readings.end(), from.readings.begin(), from.readings.end());
  }
}

/// "Cod" and "COD" are one stock, typed two ways, unless they give the same years.
void join_spellings(Collector& collector) {
  std::unordered_map<std::string, Assessment*> by_spelling;
  for (Assessment& other : collector.assessments) {
    std::string name = folded(other.id.stock);
    if (name.ends_with('.')) name.pop_back();
    Assessment*& kept =
        by_spelling[name + '\n' + other.id.key + '\n' + other.id.year + '\n' + folded(other.id.purpose)];
    if (kept == nullptr) kept = &other;
    if (kept == &other || years_overlap(*kept, other)) continue;
    if (other.last_year - other.first_year > kept->last_year - kept->first_year) std::swap(*kept, other);
    collector.sources.back().warnings.push_back(
        fmt::format("\"{}\" was read as \"{}\"", other.id.stock, kept->id.stock));
    for (int role = 0; role < Role::count; ++role) absorb(kept->quantities[role], other.quantities[role]);
    for (const auto& [covariate, quantity] : other.covariates) absorb(kept->covariates[covariate], quantity);
    kept->first_year = std::min(kept->first_year, other.first_year);
    kept->last_year = std::max(kept->last_year, other.last_year);
    other.last_year = -1;
  }
}

/// Labels by the first part of the id that tells all the assessments apart.
void label_candidates(std::vector<Candidate>& candidates) {
  for (const auto part :
       {&AssessmentId::stock, &AssessmentId::year, &AssessmentId::key, &AssessmentId::purpose}) {
    std::set<std::string> labels;
    for (Candidate& candidate : candidates) {
      const std::string& value = candidate.assessment->id.*part;
      labels.insert(candidate.label = value.empty() ? "unlabelled" : value);
    }
    if (labels.size() == candidates.size()) return;
  }
  for (Candidate& candidate : candidates) {
    const AssessmentId& id = candidate.assessment->id;
    candidate.label = clean_text(id.year + " " + id.key + " " + id.purpose);
  }
}

auto preference(const Candidate& candidate) {
  const AssessmentId& id = candidate.assessment->id;
  const std::size_t years = present_values(candidate.stock.biomass).size();
  const int date = parse_year(id.year).value_or(candidate.assessment->last_year);
  return std::tuple(std::min(years, long_enough), date, key_of(id.purpose) == "advice", years, id.key.size(),
                    candidate.label);
}

/// The candidate that an --assessment option names, if one does.
Candidate* requested(std::vector<Candidate>& candidates, const Names& requests, std::set<std::string>& used) {
  for (const std::string& request : requests) {
    const std::size_t sign = request.rfind('=');
    const std::string label = request.substr(sign + 1);
    for (Candidate& candidate : candidates) {
      const AssessmentId& id = candidate.assessment->id;
      if (sign != std::string::npos && !matches(candidate.assessment->group, request.substr(0, sign)))
        continue;
      for (const std::string& name : {candidate.label, id.key, id.year, id.purpose}) {
        if (name.empty() || !matches(name, label)) continue;
        used.insert(request);
        return &candidate;
      }
    }
  }
  return nullptr;
}

}  // namespace

std::vector<Stock> choose_assessments(Collector& collector) {
  join_spellings(collector);
  std::map<std::string, std::vector<Candidate>> groups;
  std::size_t stock_years = 0;
  std::size_t order = 0;
  for (const Assessment& assessment : collector.assessments) {
    stock_years += std::clamp(assessment.last_year - assessment.first_year + 1, 0, limits::year_span);
  }
  if (stock_years > limits::stock_years) {
    throw input_error(
        "{}: the stocks span over {} years in all, which is the limit. Choose fewer with --stock, --from or "
        "--to.",
        collector.sources.back().path, with_commas(limits::stock_years));
  }
  for (const Assessment& assessment : collector.assessments) {
    if (assessment.last_year < assessment.first_year) continue;
    Stock stock = build_stock(assessment, collector);
    stock.file_order = order++;
    groups[assessment.group].push_back({&assessment, std::move(stock), ""});
  }

  const Names& requests = collector.options.assessments;
  const bool keep_all = std::find(requests.begin(), requests.end(), "all") != requests.end();
  std::set<std::string> used{"all"};
  std::vector<Stock> stocks;
  for (auto& [group, candidates] : groups) {
    if (candidates.size() > 1) label_candidates(candidates);
    std::sort(candidates.begin(), candidates.end(),
              [](auto& a, auto& b) { return preference(a) > preference(b); });
    const Candidate* named = requested(candidates, requests, used);
    const Candidate* chosen = named != nullptr ? named : &candidates.front();
    for (Candidate& candidate : candidates) {
      if (!keep_all && &candidate != chosen) continue;
      Stock& stock = stocks.emplace_back(std::move(candidate.stock));
      stock.assessment = candidate.label;
      if (keep_all && candidates.size() > 1 && candidate.label != stock.name)
        stock.name += " @ " + candidate.label;
      for (const Candidate& other : candidates) {
        if (!keep_all && &other != chosen) stock.other_assessments.push_back(other.label);
      }
    }
  }
  for (const std::string& request : requests) {
    if (used.contains(request)) continue;
    throw input_error("{}: --assessment \"{}\" matches no assessment. `shoal stocks` lists each stock's.",
                      collector.sources.back().path, request);
  }
  std::stable_sort(stocks.begin(), stocks.end(),
                   [](const Stock& a, const Stock& b) { return a.name < b.name; });
  return stocks;
}

}  // namespace shoal
