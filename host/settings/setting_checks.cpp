#include "host/settings/setting_checks.hpp"

#include <algorithm>
#include <cmath>

#include "host/core/json.hpp"
#include "host/core/values.hpp"
#include "host/settings/config.hpp"

namespace shoal {
namespace {

constexpr std::size_t longest_list = 100;

std::string limits_text(Limits limits) {
  const auto shown = [](double limit) {
    return limit >= 1e4 ? with_commas(static_cast<std::uint64_t>(limit)) : fmt::format("{:g}", limit);
  };
  if (limits.low <= -any_finite) return "";
  const std::string low = limits.low == above_zero ? " above 0" : " of at least " + shown(limits.low);
  return limits.high >= any_finite ? low : low + " and at most " + shown(limits.high);
}

/// Writes the value without spaces, keeping the decimal point that tells a real number from an integer.
std::string as_given(const Value& value) {
  Names parts;
  if (value.is_list()) {
    for (const Value& item : value.list()) parts.push_back(as_given(item));
    return "[" + joined(parts, ",") + "]";
  }
  if (value.is_record()) {
    for (const auto& [name, item] : value.record()) parts.push_back(in_quotes(name) + ":" + as_given(item));
    return "{" + joined(parts, ",") + "}";
  }
  if (value.is_text()) return in_quotes(value.text());
  return value.is_number() && !std::isfinite(value.number()) ? written(value) : json_scalar(value);
}

// Each function below returns the value in its stored form, or an empty Value if it is not allowed.

Value fitting_number(Limits limits, const Value& value, bool is_whole) {
  const double amount = value.number();
  if (!(amount >= limits.low && amount <= limits.high)) return {};
  if (!is_whole) return stored_number(amount);
  if (value.is_whole()) return value;
  return amount == std::floor(amount) ? Value(static_cast<std::int64_t>(amount)) : Value();
}

/// A lone value counts as a list of one.
Value fitting_list(Limits limits, SettingType type, const Value& value) {
  Value::List list = value.is_list() ? value.list() : Value::List(1, value);
  for (Value& item : list) {
    if (type != SettingType::texts) item = fitting_number(limits, item, type == SettingType::wholes);
    if (item.is_none() || (type == SettingType::texts && !item.is_text())) return {};
  }
  if (list.size() > longest_list || (list.empty() && type != SettingType::texts)) return {};
  if (type == SettingType::range && (list.size() != 2 || list[0].number() >= list[1].number())) return {};
  return list;
}

Value fitting_number_or_range(Limits limits, const Value& value) {
  const Value ends = fitting_list(limits, SettingType::numbers, value);
  if (ends.is_none() || ends.list().size() > 2) return {};
  const Value& low = ends.list().front();
  const Value& high = ends.list().back();
  if (low.number() > high.number()) return {};
  return low == high ? low : ends;
}

Value fitting_text(const SettingForm& form, const Value& value) {
  // A bare number is let through as text, so that whoever reads it can ask for its unit.
  if (!value.is_text() && !value.is_number()) return {};
  const std::string text = value.is_text() ? value.text() : as_given(value);
  if (form.choices.empty()) return text;
  for (const char* choice : form.choices) {
    if (choice == text || key_of(choice) == key_of(text)) return choice;
  }
  return {};
}

Value fitting_records(const Value& value) {
  if (!value.is_list() || value.list().empty()) return {};
  const auto is_record = [](const Value& item) { return item.is_record(); };
  return std::all_of(value.list().begin(), value.list().end(), is_record) ? value : Value();
}

Value fitting_value(const Setting& setting, const SettingForm& form, const Value& value) {
  switch (form.type) {
    case SettingType::flag: return value.kind() == Value::Kind::flag ? value : Value();
    case SettingType::whole: return fitting_number(setting.limits, value, true);
    case SettingType::number: return fitting_number(setting.limits, value, false);
    case SettingType::range:
    case SettingType::numbers:
    case SettingType::wholes:
    case SettingType::texts: return fitting_list(setting.limits, form.type, value);
    case SettingType::number_or_range: return fitting_number_or_range(setting.limits, value);
    case SettingType::text: return fitting_text(form, value);
    case SettingType::records: return fitting_records(value);
  }
  SHOAL_UNREACHABLE();
}

}  // namespace

std::string expectation(const Setting& setting, const SettingForm& form) {
  const std::string limits = limits_text(setting.limits);
  switch (form.type) {
    case SettingType::flag: return "true or false";
    case SettingType::whole: return "a whole number" + limits;
    case SettingType::number: return "a number" + limits;
    case SettingType::range: return "[low, high] with low below high, both numbers" + limits;
    case SettingType::number_or_range: return "a number" + limits + ", or two as [low, high]";
    case SettingType::numbers: return fmt::format("a list of 1 to {} numbers{}", longest_list, limits);
    case SettingType::wholes: return fmt::format("a list of 1 to {} whole numbers{}", longest_list, limits);
    case SettingType::text:
      return form.choices.empty() ? "text" : "one of: " + listing({form.choices.begin(), form.choices.end()});
    case SettingType::texts: return "a list of names";
    case SettingType::records: return fmt::format("a list of {}", setting.example);
  }
  SHOAL_UNREACHABLE();
}

const KnownSetting& find_setting(std::string_view key, const std::string& origin) {
  for (const KnownSetting& known : known_settings()) {
    if (known.setting.key == key) return known;
  }
  throw input_error("{}: unknown key \"{}\". Did you mean \"{}\"? {} lists them all.", origin, key,
                    nearest(key, all_keys()), command_line("settings"));
}

Value checked_value(const Setting& setting, const SettingForm& form, const Value& value,
                    const std::string& origin) {
  Value checked = fitting_value(setting, form, value);
  if (!checked.is_none()) return checked;
  throw input_error("{}: {} = {} is not allowed. Give {}.", origin, setting.key,
                    shortened(as_given(value), 60), expectation(setting, form));
}

Value checked_value(std::string_view key, const Value& value, const std::string& origin) {
  const KnownSetting& known = find_setting(key, origin);
  return checked_value(known.setting, known.form, value, origin);
}

}  // namespace shoal
