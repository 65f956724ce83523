#include "host/report/json_writer.hpp"

#include <ostream>
#include <utility>

#include "host/core/json.hpp"
#include "host/core/message.hpp"

namespace shoal {

void JsonWriter::scalar(const Value& value) {
  begin_item();
  block_ += json_scalar(value);
  end_value();
}

void JsonWriter::text(std::string_view text) {
  SHOAL_EXPECT(!has_marks(text));
  begin_item();
  block_ += in_quotes(text);
  end_value();
}

void JsonWriter::name(std::string_view name) {
  begin_item();
  block_ += in_quotes(name);
  block_ += is_indented_ ? ": " : ":";
  follows_name_ = true;
}

void JsonWriter::begin_item() {
  if (std::exchange(follows_name_, false) || depth_ == 0) return;
  if (!is_first_) block_ += ',';
  new_line();
}

void JsonWriter::end_value() {
  constexpr std::size_t block_bytes = 1U << 16U;
  is_first_ = false;
  if (depth_ > 0 && block_.size() < block_bytes) return;
  take_(block_);
  block_.clear();
}

void JsonWriter::new_line() {
  if (is_indented_) block_.append("\n").append(depth_, ' ');
}

void JsonWriter::open(char bracket) {
  begin_item();
  block_ += bracket;
  ++depth_;
  is_first_ = true;
}

void JsonWriter::close(char bracket) {
  --depth_;
  if (!is_first_) new_line();
  block_ += bracket;
  end_value();
}

std::string json_text(Field value, JsonLayout layout) {
  std::string text;
  JsonWriter writer(layout, [&](std::string_view block) { text += block; });
  value.write(writer);
  return text;
}

void write_json(std::ostream& out, Field value, JsonLayout layout) {
  JsonWriter writer(layout, [&](std::string_view block) { out << block; });
  value.write(writer);
}

}  // namespace shoal
