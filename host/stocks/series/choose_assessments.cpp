#include <set>
#include <tuple>

#include "host/stocks/series/build_dataset.hpp"
#include "host/stocks/series/choose_series.hpp"

namespace shoal {
namespace {

constexpr std::size_t enough_years = 25;

struct Candidate {
  const Assessment* assessment;
  std::size_t file_order;
  std::string label;
  std::size_t biomass_years = 0;
};

using Groups = std::map<std::string, std::vector<Candidate>>;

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
  const std::size_t years = candidate.biomass_years;
  const int date = parse_year(id.year).value_or(candidate.assessment->last_year);
  return std::tuple(std::min(years, enough_years), date, key_of(id.purpose) == "advice", years, id.key.size(),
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

/// The assessments of each stock, the preferred one first.
Groups ranked_candidates(const Collector& collector) {
  Groups groups;
  std::size_t stock_years = 0;
  std::size_t order = 0;
  for (const Assessment& assessment : collector.assessments) {
    if (assessment.is_empty()) continue;
    stock_years += std::min(assessment.years(), limits::year_span);
    groups[assessment.group].push_back({&assessment, order++});
  }
  if (stock_years > limits::stock_years) {
    throw input_error(
        "{}: the stocks span over {} years in all, which is the limit. Choose fewer with {}, {} or {}.",
        collector.sources.back().path, with_commas(limits::stock_years), option("--stock"), option("--from"),
        option("--to"));
  }
  for (auto& [group, candidates] : groups) {
    if (candidates.size() == 1) continue;
    label_candidates(candidates);
    for (Candidate& candidate : candidates)
      candidate.biomass_years = choose_series(*candidate.assessment, collector).biomass.years();
    std::sort(candidates.begin(), candidates.end(),
              [](auto& a, auto& b) { return preference(a) > preference(b); });
  }
  return groups;
}

/// Builds the chosen assessments. A bad one is left out of a download, and is an error in any other file.
class DatasetBuilder {
 public:
  DatasetBuilder(Collector& collector, bool keeps_all) : collector_(collector), keeps_all_(keeps_all) {}

  void add(const Candidate& chosen, const std::vector<Candidate>& candidates) {
    const Assessment& assessment = *chosen.assessment;
    const bool needs_label = keeps_all_ && candidates.size() > 1 && chosen.label != assessment.id.stock;
    const std::string name = needs_label ? assessment.id.stock + " @ " + chosen.label : assessment.id.stock;
    try {
      dataset_.stocks.push_back(build_stock(assessment, collector_));
    } catch (const InputError& error) {
      return reject(assessment, name, message_of(error) + other_assessment(chosen, candidates));
    }
    Stock& stock = dataset_.stocks.back();
    stock.name = name;
    stock.file_order = chosen.file_order;
    stock.assessment = chosen.label;
    for (const Candidate& other : candidates) {
      if (!keeps_all_ && &other != &chosen) stock.other_assessments.push_back(other.label);
    }
  }

  Dataset finish() && {
    if (refused_ && dataset_.stocks.empty()) throw marked_error<InputError>(refusal_);
    if (refused_) throw input_error("{} {} leaves the stock out.", refusal_, option("--exclude", *refused_));
    if (dataset_.stocks.empty() && !dataset_.left_out.empty())
      throw marked_error<InputError>(dataset_.left_out.begin()->second);
    std::stable_sort(dataset_.stocks.begin(), dataset_.stocks.end(),
                     [](const Stock& a, const Stock& b) { return a.name < b.name; });
    return std::move(dataset_);
  }

 private:
  void reject(const Assessment& assessment, const std::string& name, const std::string& reason) {
    if (collector_.tables[assessment.source].is_download) {
      dataset_.left_out[name] = reason;
      return;
    }
    // The first error is held back, since it should suggest --exclude only if no other stock is bad.
    if (refused_) throw marked_error<InputError>(refusal_);
    refused_ = assessment.group;
    refusal_ = reason;
  }

  /// The sentence that offers the next best assessment, if that one can be read.
  std::string other_assessment(const Candidate& bad, const std::vector<Candidate>& candidates) {
    if (keeps_all_ || candidates.size() < 2) return "";
    const Candidate& next = &bad == &candidates.front() ? candidates[1] : candidates.front();
    try {
      build_stock(*next.assessment, collector_, true);
    } catch (const InputError&) {
      return "";
    }
    return fmt::format(" {} takes another assessment.",
                       option("--assessment", bad.assessment->group, next.label));
  }

  Collector& collector_;
  bool keeps_all_;
  Dataset dataset_;
  std::optional<std::string> refused_;  ///< the first bad stock in a file of the user's own
  std::string refusal_;
};

}  // namespace

Dataset choose_assessments(Collector& collector) {
  const Names& requests = collector.options.assessments;
  const bool keeps_all = is_among(requests, "all");
  std::set<std::string> used{"all"};
  DatasetBuilder builder(collector, keeps_all);
  Groups groups = ranked_candidates(collector);
  for (auto& [group, candidates] : groups) {
    const Candidate* named = requested(candidates, requests, used);
    const Candidate* chosen = named != nullptr ? named : &candidates.front();
    for (const Candidate& candidate : candidates) {
      if (keeps_all || &candidate == chosen) builder.add(candidate, candidates);
    }
  }
  for (const std::string& request : requests) {
    if (used.contains(request)) continue;
    throw input_error("{}: {} matches no assessment. {} lists each stock's.", collector.sources.back().path,
                      given_option("--assessment", request), command_line("stocks"));
  }
  return std::move(builder).finish();
}

}  // namespace shoal
