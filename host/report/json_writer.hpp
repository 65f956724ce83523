#pragma once

#include <functional>

#include "shoal/fields.hpp"

namespace shoal {

enum class JsonLayout { indented, one_line };

/// Writes JSON without holding all of it in memory. It passes the text to `take` a block at a time.
class JsonWriter final : public Writer {
 public:
  JsonWriter(JsonLayout layout, std::function<void(std::string_view)> take)
      : is_indented_(layout == JsonLayout::indented), take_(std::move(take)) {}

  void scalar(const Value& value) override;
  void text(std::string_view text) override;
  void begin_list() override { open('['); }
  void end_list() override { close(']'); }
  void begin_record() override { open('{'); }
  void name(std::string_view name) override;
  void end_record() override { close('}'); }

 private:
  void begin_item();
  void end_value();
  void new_line();
  void open(char bracket);
  void close(char bracket);

  bool is_indented_;
  std::function<void(std::string_view)> take_;
  std::string block_;
  std::size_t depth_ = 0;
  bool is_first_ = true;  ///< whether the next item is the first of its list or record
  bool follows_name_ = false;
};

/// These write a whole value, with no newline after it.
std::string json_text(Field value, JsonLayout layout);
void write_json(std::ostream& out, Field value, JsonLayout layout);

}  // namespace shoal
