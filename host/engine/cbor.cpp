#include "host/engine/cbor.hpp"

#include <bit>
#include <nlohmann/json.hpp>

#include "host/core/parse_events.hpp"
#include "host/core/values.hpp"

namespace shoal {
namespace {

// RFC 8949, sections 3.1 and 3.3. An item's first byte holds its major type and a code.
enum class Major : unsigned { positive, negative, binary, text, list, record, tag, simple };
constexpr unsigned code_bits = 5;
constexpr unsigned false_code = 20;
constexpr unsigned true_code = 21;
constexpr unsigned null_code = 22;
constexpr unsigned one_byte_follows = 24;  ///< the next two codes are for 2 and 4 bytes
constexpr unsigned eight_bytes_follow = 27;

/// Whether every item states its length, as all that shoal writes do. The library's parser recurses without
/// limit on strings of indefinite length.
bool has_definite_lengths(std::string_view bytes) {
  for (std::size_t at = 0; at < bytes.size();) {
    const auto first = static_cast<std::uint8_t>(bytes[at++]);
    const auto major = static_cast<Major>(first >> code_bits);
    const unsigned code = first % (1U << code_bits);
    if (code > eight_bytes_follow) return false;
    std::uint64_t argument = code;
    if (code >= one_byte_follows) {
      const std::string_view digits = bytes.substr(at, 1U << (code - one_byte_follows));
      argument = 0;
      for (const char digit : digits) argument = argument << 8U | static_cast<std::uint8_t>(digit);
      at += digits.size();
    }
    if (major != Major::binary && major != Major::text) continue;
    if (argument > bytes.size() - at) return false;
    at += argument;
  }
  return true;
}

/// Writes CBOR directly. nlohmann::json can encode only its own tree, which for a large sweep takes many
/// times the memory of the bytes.
class CborWriter final : public Writer {
 public:
  void scalar(const Value& value) override {
    count_item();
    switch (value.kind()) {
      case Value::Kind::none: bytes += head(Major::simple, null_code); return;
      case Value::Kind::flag: bytes += head(Major::simple, value.flag() ? true_code : false_code); return;
      case Value::Kind::count: bytes += head(Major::positive, value.count()); return;
      case Value::Kind::whole: add_whole(value.whole()); return;
      case Value::Kind::real: add_real(value.number()); return;
      case Value::Kind::bytes:
        bytes += head(Major::binary, value.bytes().size());
        bytes.append(value.bytes().begin(), value.bytes().end());
        return;
      case Value::Kind::text:
      case Value::Kind::list:
      case Value::Kind::record: break;
    }
    SHOAL_UNREACHABLE();
  }

  void text(std::string_view text) override {
    count_item();
    name(text);
  }
  void name(std::string_view name) override { bytes.append(head(Major::text, name.size())).append(name); }
  void begin_list() override { begin(); }
  void end_list() override { end(Major::list); }
  void begin_record() override { begin(); }
  void end_record() override { end(Major::record); }

  std::string bytes;

 private:
  struct Open {
    std::size_t start = 0;
    std::uint64_t items = 0;
  };

  static char first_byte(Major major, std::uint64_t code) {
    return static_cast<char>(static_cast<unsigned>(major) << code_bits | code);
  }

  /// Encodes an item's head with the argument in `size` bytes, big-endian.
  static std::string long_head(Major major, std::uint64_t argument, unsigned size) {
    std::string result(1, first_byte(major, one_byte_follows + std::countr_zero(size)));
    for (unsigned byte = size; byte > 0; --byte) result += static_cast<char>(argument >> (8 * (byte - 1)));
    return result;
  }

  static std::string head(Major major, std::uint64_t argument) {
    if (argument < one_byte_follows) return {first_byte(major, argument)};
    const auto bits = static_cast<unsigned>(std::bit_width(argument));
    return long_head(major, argument, std::bit_ceil((bits + 7) / 8));
  }

  void add_whole(std::int64_t whole) {
    bytes += whole >= 0 ? head(Major::positive, whole) : head(Major::negative, -1 - whole);
  }

  /// Writes a float if that loses nothing, and otherwise a double.
  void add_real(double real) {
    const bool fits_float = !(std::abs(real) > std::numeric_limits<float>::max());
    if (fits_float && !std::islessgreater(static_cast<float>(real), real)) {
      bytes +=
          long_head(Major::simple, std::bit_cast<std::uint32_t>(static_cast<float>(real)), sizeof(float));
    } else {
      bytes += long_head(Major::simple, std::bit_cast<std::uint64_t>(real), sizeof(double));
    }
  }

  void count_item() {
    if (!open_.empty()) ++open_.back().items;
  }

  void begin() {
    count_item();
    open_.push_back({.start = bytes.size()});
  }

  /// The head holds the number of items, so it goes in once they are known.
  void end(Major major) {
    bytes.insert(open_.back().start, head(major, open_.back().items));
    open_.pop_back();
  }

  std::vector<Open> open_;
};

}  // namespace

std::string to_cbor(Field value) {
  CborWriter writer;
  value.write(writer);
  return std::move(writer.bytes);
}

Value from_cbor(std::string_view bytes, std::string_view source) {
  if (!has_definite_lengths(bytes)) return {};
  ValueBuilder builder;
  ParseEvents events(builder);
  if (nlohmann::json::sax_parse(bytes, &events, nlohmann::json::input_format_t::cbor)) return builder.value();
  events.check_depth(source);
  return {};
}

}  // namespace shoal
