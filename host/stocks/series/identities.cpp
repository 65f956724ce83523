// Decides which assessments are the same, and what each stock is called.
#include <algorithm>

#include "host/stocks/series/build_dataset.hpp"
#include "host/tables/words.hpp"

namespace shoal {
namespace {

/// Normalises what a word processor or a typing slip changes: letter case, the form of dashes and
/// apostrophes, and a final full stop.
std::string spelling_of(const std::string& name) {
  std::string spelling = folded(name);
  for (const std::string_view dash : {"–", "—", "‐", "−"}) replace_all(spelling, dash, "-");
  replace_all(spelling, "’", "'");
  if (spelling.ends_with('.')) spelling.pop_back();
  return spelling;
}

/// Whether two purposes differ only by a typing slip, as "Advice" and "Advise" do, or one is blank.
bool is_same_purpose(const std::string& a, const std::string& b) {
  constexpr std::size_t most_slips = 2;
  constexpr std::size_t shortest = 5;
  constexpr std::size_t longest = 40;
  const std::string first = key_of(a);
  const std::string second = key_of(b);
  if (first == second || first.empty() || second.empty()) return true;
  const auto is_word = [&](const std::string& key) {
    return key.size() >= shortest && key.size() <= longest;
  };
  return is_word(first) && is_word(second) && edit_distance(first, second) <= most_slips;
}

void join_misspelt(Assessment& kept, Assessment& other, Collector& collector) {
  if (other.years() > kept.years()) std::swap(kept, other);
  Source& source = collector.sources[other.source];
  if (other.id.stock != kept.id.stock)
    warn(source, fmt::format(R"("{}" was read as "{}")", other.id.stock, kept.id.stock));
  if (other.id.purpose != kept.id.purpose) {
    warn(source, fmt::format(R"(the purpose "{}" of {} was read as "{}")", other.id.purpose, kept.id.stock,
                             kept.id.purpose));
  }
  kept.absorb(other);
  other = {};
}

/// Joins assessments whose names or purposes are spelt in two ways, such as "Cod" and "COD", unless they have
/// values for the same years.
void join_spellings(Collector& collector) {
  // A stock has few assessment purposes. If there are more, the column holds something else.
  constexpr std::size_t most_purposes = 10;
  std::unordered_map<std::string, std::vector<Assessment*>> by_spelling;
  for (Assessment& other : collector.assessments) {
    if (other.is_empty()) continue;
    const AssessmentId& id = other.id;
    const std::string source = collector.options.name.empty() ? "" : std::to_string(other.source);
    auto& earlier = by_spelling[joined(
        {spelling_of(id.stock), folded(id.key), id.year, spelling_of(id.component), source}, "\n")];
    const auto kept = std::find_if(earlier.begin(), earlier.end(), [&](const Assessment* each) {
      // In catch statistics, the rows of one species are meant to give the same years.
      const bool may_overlap = collector.tables[other.source].counts_each_row;
      return is_same_purpose(each->id.purpose, id.purpose) && (may_overlap || !each->overlaps(other));
    });
    if (kept != earlier.end()) {
      join_misspelt(**kept, other, collector);
    } else if (earlier.size() < most_purposes) {
      earlier.push_back(&other);
    }
  }
}

/// A stock that has only one component keeps its own name.
void name_components(Collector& collector) {
  for (Assessment& assessment : collector.assessments) {
    AssessmentId& id = assessment.id;
    if (id.component.empty() || collector.components[id.stock].size() < 2) continue;
    id.stock += ' ' + id.component;
    assessment.group = id.stock;
  }
}

/// Groups the assessments by file, omitting files with none. Throws InputError if a file has two stocks.
std::vector<std::vector<Assessment*>> assessments_by_file(Collector& collector) {
  std::vector<std::vector<Assessment*>> by_source(collector.sources.size());
  for (Assessment& assessment : collector.assessments) {
    if (assessment.is_empty()) continue;
    std::vector<Assessment*>& own = by_source[assessment.source];
    if (!own.empty() && own.front()->group != assessment.group) {
      throw input_error(
          "{}: {} makes the input one stock, but this file has both {} and {}. Choose one, as in {}.",
          collector.sources[assessment.source].path, option("--name"), own.front()->group, assessment.group,
          option("--stock", own.front()->group));
    }
    own.push_back(&assessment);
  }
  std::erase_if(by_source, [](const auto& own) { return own.empty(); });
  return by_source;
}

/// Applies --name. A file with one assessment, such as the catch, joins each assessment of the other file.
void join_files(Collector& collector) {
  std::vector<std::vector<Assessment*>> by_source = assessments_by_file(collector);
  if (by_source.empty()) return;
  std::stable_sort(by_source.begin(), by_source.end(), [](auto& a, auto& b) { return a.size() > b.size(); });
  for (auto other = by_source.begin() + 1; other != by_source.end(); ++other) {
    if (other->size() > 1) {
      throw input_error(
          "{}: this file has several assessments, and so has {}. Keep one in either, to join them with {}.",
          collector.sources[other->front()->source].path,
          collector.sources[by_source.front().front()->source].path, option("--name"));
    }
    for (Assessment* kept : by_source.front()) kept->absorb(*other->front());
    *other->front() = {};
  }
  for (Assessment* kept : by_source.front()) {
    // If only its assessid distinguished this assessment, keep that as its key before renaming it.
    if (kept->id.stock != kept->group && kept->id.key.empty()) kept->id.key = kept->id.stock;
    kept->id.stock = kept->group = collector.options.name;
  }
}

}  // namespace

void resolve_identities(Collector& collector) {
  join_spellings(collector);
  name_components(collector);
  if (!collector.options.name.empty()) join_files(collector);
}

}  // namespace shoal
