// Each analysis has a struct of settings. Its members hold the defaults, and its `void list(SettingList&)`
// gives each a key, its limits and its meaning. Config files, --set, `shoal settings` and the `config` of a
// result all follow from those lists.
#pragma once

#include "shoal/config.hpp"
#include "shoal/fields.hpp"

namespace shoal {

constexpr double above_zero = 1e-30;  ///< as a lower limit
constexpr double any_finite = 1e30;   ///< as an upper limit
constexpr double most_years = 2048;

/// Of a number, or of each number of a list. Both ends are allowed.
struct Limits {
  double low = 0;
  double high = 0;
};

struct Setting {
  const char* key = "";
  const char* meaning = "";
  Limits limits;
  const char* example = "";  ///< of a setting that has no default
  bool is_required_if_given =
      false;  ///< it names a column that may be absent only if the name is the default
};

/// Those that several analyses share.
namespace setting {
constexpr std::uint64_t default_seed = 1;
constexpr Setting seed{"seed", "seed of the random numbers", {0, 9e18}};
constexpr int default_min_years = 25;
constexpr Setting min_years{"min_years", "biomass years that a stock needs to take part", {8, most_years}};
constexpr double default_threshold = 0.25;
constexpr Setting threshold{
    "threshold",
    "a stock has collapsed below this share of its mean biomass; in risk, of its unfished biomass",
    {above_zero, 1}};
constexpr double default_log_z = -2;
constexpr Setting log_z{
    "log_z", "the logz definition finds a collapse at this z score of log biomass", {-10, 0}};
constexpr double default_significance = 0.05;
constexpr Setting significance{"significance",
                               "the level of P used in conclusions, envelopes and false-positive rates",
                               {above_zero, 0.5}};
constexpr int default_studies = 1000;
constexpr Setting studies{
    "studies", "simulated studies to test, for a calibration or in each world", {1, 1e5}};
}  // namespace setting

enum class SettingType { flag, whole, number, range, numbers, wholes, text, texts, records, number_or_range };

/// A setting that is one number, or [low, high].
struct NumberOrRange {
  double low = 0;
  double high = low;

  [[nodiscard]] Value to_value() const { return low == high ? Value(low) : Value(Value::List{low, high}); }
  static NumberOrRange from_value(const Value& value) {
    if (!value.is_list()) return {value.number()};
    return {value.list().at(0).number(), value.list().at(1).number()};
  }
};

/// What a member's type says of its setting.
struct SettingForm {
  SettingType type = SettingType::number;
  std::span<const char* const> choices;  ///< of text; empty if any will do
};

namespace detail {
constexpr SettingForm form_of(const bool* /*member*/) { return {SettingType::flag, {}}; }
constexpr SettingForm form_of(const int* /*member*/) { return {SettingType::whole, {}}; }
constexpr SettingForm form_of(const std::uint64_t* /*member*/) { return {SettingType::whole, {}}; }
constexpr SettingForm form_of(const double* /*member*/) { return {SettingType::number, {}}; }
constexpr SettingForm form_of(const Interval* /*member*/) { return {SettingType::range, {}}; }
constexpr SettingForm form_of(const NumberOrRange* /*member*/) { return {SettingType::number_or_range, {}}; }
constexpr SettingForm form_of(const std::string* /*member*/) { return {SettingType::text, {}}; }
constexpr SettingForm form_of(const std::vector<double>* /*member*/) { return {SettingType::numbers, {}}; }
constexpr SettingForm form_of(const std::vector<int>* /*member*/) { return {SettingType::wholes, {}}; }
constexpr SettingForm form_of(const std::vector<std::string>* /*member*/) { return {SettingType::texts, {}}; }

template <Converted Type>
constexpr SettingForm form_of(const std::vector<Type>* /*member*/) {
  return {SettingType::records, {}};
}

template <Choice Type>
inline constexpr auto choices_of = names_of(Type());

template <Choice Type>
constexpr SettingForm form_of(const Type* /*member*/) {
  return {SettingType::text, choices_of<Type>};
}

template <class Type>
constexpr SettingForm form_of(const std::optional<Type>* /*member*/) {
  return form_of(static_cast<const Type*>(nullptr));
}
}  // namespace detail

/// The settings of one struct, each bound to its member.
class SettingList {
 public:
  struct Bound {
    Setting setting;
    SettingForm form;
    Field member;
  };

  template <class Settings>
  explicit SettingList(const Settings& settings) {
    const_cast<Settings&>(settings).list(*this);
  }

  template <class Type>
  void operator()(const Setting& setting, Type& member) {
    add({setting, detail::form_of(&member), member});
  }

  /// Takes back a setting that a part of the struct listed.
  void drop(std::string_view key);

  [[nodiscard]] const std::vector<Bound>& all() const { return bound_; }

  /// By key. Throws InputError for a member that is out of its limits.
  [[nodiscard]] Record values() const;

  /// Sets the members, which must not be const.
  void read(const Config& config) const;

 private:
  void add(const Bound& bound);

  std::vector<Bound> bound_;
};

/// One analysis's settings, as in `settings_from<RunSettings>(Config("script"))`.
template <class Settings>
Settings settings_from(const Config& config) {
  Settings settings;
  SettingList(settings).read(config);
  // A few analyses treat a value that was given differently from one that only equals it by default.
  if constexpr (requires { settings.note_given(config); }) settings.note_given(config);
  return settings;
}

/// For an analysis that has none.
struct NoSettings {
  void list(SettingList& /*settings*/) {}
};

}  // namespace shoal
