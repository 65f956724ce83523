#include "kernels/stream.hpp"

#include <Random123/philox.h>

#include <cmath>
#include <numbers>

namespace shoal::kernels {

Block random_block(std::uint64_t seed, Address address, Purpose purpose, std::uint32_t position) {
  const philox4x32_ctr_t counter{
      {purpose_word(purpose, position), address.attempt, address.slot, address.replicate}};
  const philox4x32_key_t key{{static_cast<std::uint32_t>(seed), static_cast<std::uint32_t>(seed >> 32U)}};
  const philox4x32_ctr_t words = philox4x32_R(10, counter, key);
  return {words.v[0], words.v[1], words.v[2], words.v[3]};
}

double unit_interval(std::uint32_t word) { return ((word >> 9U) + 0.5) * 0x1p-23; }

std::uint32_t index_below(std::uint32_t word, std::size_t count) {
  return static_cast<std::uint32_t>(std::uint64_t{word} * count >> 32U);
}

std::array<double, 2> normal_pair(std::uint32_t radius_word, std::uint32_t angle_word) {
  const double radius = std::sqrt(-2 * std::log(unit_interval(radius_word)));
  const double angle = 2 * std::numbers::pi * (unit_interval(angle_word) - 0.25);
  return {radius * std::cos(angle), radius * std::sin(angle)};
}

std::uint32_t RandomStream::word() {
  if (words_used_ % 4 == 0) block_ = random_block(seed_, address_, purpose_, words_used_ / 4);
  return block_[words_used_++ % 4];
}

double RandomStream::normal() {
  has_spare_ = !has_spare_;
  if (!has_spare_) return spare_normal_;
  const std::uint32_t radius_word = word();
  const auto pair = normal_pair(radius_word, word());
  spare_normal_ = pair[1];
  return pair[0];
}

}  // namespace shoal::kernels
