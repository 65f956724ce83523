#include "host/analyses/classify/classify.hpp"

#include <set>

#include "host/analyses/common/unused_settings.hpp"
#include "host/core/rows.hpp"

namespace shoal {
namespace {

using kernels::Flag;

/// Whether the stock ever collapsed.
Flag overall(const Judgement& judgement) {
  const std::vector<Flag>& flags = judgement.flags;
  const auto has = [&](Flag flag) { return std::find(flags.begin(), flags.end(), flag) != flags.end(); };
  if (has(Flag::yes)) return Flag::yes;
  return has(Flag::no) && !judgement.undecided_year ? Flag::no : Flag::not_evaluable;
}

Verdict verdict_of(const Judgement& judgement) {
  if (!judgement.lacks.empty()) return Verdict::not_applicable;
  switch (overall(judgement)) {
    case Flag::no: return Verdict::not_collapsed;
    case Flag::yes: return Verdict::collapsed;
    case Flag::not_evaluable: return Verdict::not_evaluable;
  }
  SHOAL_UNREACHABLE();
}

int& count_of(DefinitionCount& row, Verdict verdict) {
  switch (verdict) {
    case Verdict::not_collapsed: return row.not_collapsed;
    case Verdict::collapsed: return row.collapsed;
    case Verdict::not_evaluable: return row.not_evaluable;
    case Verdict::not_applicable: return row.not_applicable;
  }
  SHOAL_UNREACHABLE();
}

std::optional<std::uint8_t> collapsed_in(const Judgement& judgement, std::size_t t) {
  if (judgement.flags.empty() || judgement.flags[t] == Flag::not_evaluable) return std::nullopt;
  return judgement.flags[t] == Flag::yes ? 1 : 0;
}

/// Counts how often two definitions give the same verdict.
struct Comparisons {
  int judged = 0;  ///< the cases that both definitions can judge
  int agreed = 0;

  void add(Flag first, Flag second) {
    if (first == Flag::not_evaluable || second == Flag::not_evaluable) return;
    ++judged;
    if (first == second) ++agreed;
  }
  [[nodiscard]] double share() const { return static_cast<double>(agreed) / judged; }
};

/// Classifies the stocks one at a time, so that only one stock's judgements are held in memory.
class Classification {
 public:
  Classification(const Dataset& data, ClassifyResult& result)
      : result_(result), precautionary_(data.sources) {}

  void add(const Stock& stock) {
    ClassifySettings settings = settings_for_stock(stock, result_.settings);
    precautionary_.fill_in(stock, settings);
    if (settings.bmsy && settings.b0 && *settings.bmsy >= *settings.b0) with_high_bmsy_.push_back(stock.name);
    const std::vector<Judgement> judgements = judge(stock, settings);
    if (result_.definitions.empty()) name_columns(judgements);
    add_verdicts(stock, judgements);
    add_years(stock, judgements, settings);
    compare(judgements);
  }

  void finish() {
    precautionary_.add_to(result_);
    if (!with_high_bmsy_.empty()) {
      result_.warnings.push_back(
          listing(with_high_bmsy_) +
          ": bmsy is not below the unfished biomass b0, so the two may be swapped or in "
          "different units");
    }
    warn_of_lacking_inputs();
    auto pair = pairs_.begin();
    for (auto first = result_.definitions.begin(); first != result_.definitions.end(); ++first) {
      for (auto second = first + 1; second != result_.definitions.end(); ++second) {
        const auto& [stocks, years] = *pair++;
        if (stocks.judged == 0) continue;
        result_.agreement.push_back({.first = first->definition,
                                     .second = second->definition,
                                     .stocks = stocks.judged,
                                     .stocks_agreeing = stocks.share(),
                                     .years = years.judged,
                                     .years_agreeing = years.share()});
      }
    }
  }

 private:
  struct Pair {
    Comparisons stocks;
    Comparisons years;
  };

  void name_columns(const std::vector<Judgement>& judgements) {
    Names all;
    Names yearly;
    for (std::size_t d = 0; d < judgements.size(); ++d) {
      const std::string& name = judgements[d].definition;
      result_.definitions.push_back({.definition = name});
      has_column_.push_back(!is_among(all, name));
      if (!has_column_.back()) continue;
      all.push_back(name);
      if (!is_process(d)) yearly.push_back(name);
    }
    verdict_names_ = std::make_shared<const Names>(all);
    yearly_names_ = std::make_shared<const Names>(yearly);
    pairs_.resize(judgements.size() * (judgements.size() - 1) / 2);
  }

  [[nodiscard]] bool is_process(std::size_t definition) const {
    return definition < result_.settings.declines.size();
  }

  void add_verdicts(const Stock& stock, const std::vector<Judgement>& judgements) {
    StockVerdicts row{.stock = stock.name, .verdicts = {.names = verdict_names_}};
    for (std::size_t d = 0; d < judgements.size(); ++d) {
      const Verdict verdict = verdict_of(judgements[d]);
      ++count_of(result_.definitions[d], verdict);
      if (has_column_[d]) row.verdicts.values.push_back(verdict);
      if (has_column_[d] && verdict == Verdict::not_applicable) lacking_[judgements[d].lacks].insert(d);
    }
    result_.verdicts.push_back(std::move(row));
  }

  void add_years(const Stock& stock, const std::vector<Judgement>& judgements,
                 const ClassifySettings& settings) {
    for (std::size_t t = 0; t < stock.biomass.size(); ++t) {
      YearState year{.stock = stock.name,
                     .year = stock.first_year + static_cast<int>(t),
                     .biomass = stock.biomass[t],
                     .collapsed = {.names = yearly_names_}};
      year.processes.reserve(settings.declines.size());
      year.collapsed.values.reserve(yearly_names_->size());
      for (std::size_t d = settings.declines.size(); d < judgements.size(); ++d) {
        if (has_column_[d]) year.collapsed.values.push_back(collapsed_in(judgements[d], t));
      }
      result_.states.push_back(std::move(year));
    }
    const std::span<YearState> years = std::span(result_.states).last(stock.biomass.size());
    for (std::size_t d = 0; is_process(d); ++d)
      add_process(stock, judgements[d], settings.declines[d], settings,
                  has_column_[d] ? years : years.first(0), result_);
    for (YearState& year : years) year.state = year.processes.front().state;
  }

  void compare(const std::vector<Judgement>& judgements) {
    auto pair = pairs_.begin();
    for (auto first = judgements.begin(); first != judgements.end(); ++first) {
      for (auto second = first + 1; second != judgements.end(); ++second) {
        auto& [stocks, years] = *pair++;
        stocks.add(overall(*first), overall(*second));
        for (std::size_t t = 0; t < std::min(first->flags.size(), second->flags.size()); ++t)
          years.add(first->flags[t], second->flags[t]);
      }
    }
  }

  void warn_of_lacking_inputs() {
    for (const auto& [input, definitions] : lacking_) {
      Names names;
      for (const std::size_t d : definitions) names.push_back(result_.definitions[d].definition);
      std::string warning = fmt::format("{}: not applicable to stocks without {}", listing(names), input);
      if (input != "biomass" && input != "catch")
        warning += fmt::format(". Give it as a column, in {}, or with {}", option("--stock-table"),
                               option("--set", input, placeholder("VALUE")));
      if (input == "bmsy") warning += "; or likewise give bpa, from which it is assumed";
      result_.warnings.push_back(warning);
    }
  }

  ClassifyResult& result_;
  PrecautionaryPoints precautionary_;
  Names with_high_bmsy_;
  std::vector<bool> has_column_;  ///< false for a definition that the settings list a second time
  std::shared_ptr<const Names> verdict_names_;
  std::shared_ptr<const Names> yearly_names_;
  std::vector<Pair> pairs_;                               ///< one entry for each pair of definitions
  std::map<std::string, std::set<std::size_t>> lacking_;  ///< the definitions that need each absent input
};

UnusedSettings unused_beside_columns(const std::vector<const Stock*>& stocks) {
  UnusedSettings unused;
  for (const auto& [key, column] : {std::pair("generation_time", "generation_time"),
                                    {"generation_time", "generation"},
                                    {"bmsy", "bmsy"},
                                    {"bpa", "bpa"},
                                    {"b0", "b0"}}) {
    const int own = count_where(
        stocks, [name = column](const Stock* stock) { return !covariate_values(*stock, name).empty(); });
    if (own > 0)
      unused.push_back({{key}, fmt::format("on {} with the column {}", counted(own, "stock"), column)});
  }
  return unused;
}

}  // namespace

std::string classify_problem(const Stock& stock, const ClassifySettings& settings) {
  if (stock.biomass_kind != BiomassKind::none) return biomass_problem(stock, settings.min_years);
  if (std::ssize(present_values(stock.catches)) >= settings.min_years) return "";
  return fmt::format("no biomass, and fewer than {} years of catch", settings.min_years);
}

ClassifyResult classify(const Dataset& data, const ClassifySettings& settings, const Context& context) {
  auto result = begun<ClassifyResult>(settings);
  take_input(data, result);
  const Team team(context);
  note_assessments(data.stocks, result.warnings);
  std::vector<LeftOut> left_out;
  const auto problem = [&](const Stock& stock) { return classify_problem(stock, settings); };
  const std::vector<const Stock*> usable =
      usable_stocks(data.stocks, problem, "classify.min_years", left_out);
  std::size_t years = 0;
  for (const Stock* stock : usable) years += stock->biomass.size();
  result.states.reserve(years);

  Classification classification(data, result);
  for (const Stock* stock : usable) {
    classification.add(*stock);
    team.report(++result.stocks, usable.size());
  }
  classification.finish();
  UnusedSettings unused = unused_beside_columns(usable);
  if (result.bmsy_from_bpa.empty())
    unused.push_back({{"bpa", "classify.bpa_ratio"}, "unless a stock has a bpa and no bmsy"});
  warn_of_unused(unused, result);
  leave_out(left_out, result);
  return concluded(std::move(result), context);
}

}  // namespace shoal
