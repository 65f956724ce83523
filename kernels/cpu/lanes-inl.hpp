// The lane types of kernels/model/lanes-inl.hpp, on Highway vectors.
// Multiply-adds are fused only where the code says so, which makes AVX-512 and AVX2 agree bit for bit.
#if defined(SHOAL_CPU_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_CPU_LANES_INL
#undef SHOAL_CPU_LANES_INL
#else
#define SHOAL_CPU_LANES_INL
#endif

// Our settings for Highway come before its header.
#include "kernels/cpu/highway.hpp"

#include <hwy/highway.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <new>

#include "kernels/experiment.hpp"

SHOAL_BEFORE_LANES();
namespace SHOAL_LANES_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using RealTag = hn::ScalableTag<float>;
using BitsTag = hn::RebindToUnsigned<RealTag>;
using SignedTag = hn::RebindToSigned<RealTag>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(RealTag()));

// NOLINTBEGIN(google-explicit-constructor): a scalar stands for itself in every lane.
struct Real {
  hn::Vec<RealTag> v;
  Real() = default;
  SHOAL_LANE Real(hn::Vec<RealTag> vector) : v(vector) {}
  SHOAL_LANE Real(float value) : v(hn::Set(RealTag(), value)) {}
};

struct Bits {
  hn::Vec<BitsTag> v;
  Bits() = default;
  SHOAL_LANE Bits(hn::Vec<BitsTag> vector) : v(vector) {}
  SHOAL_LANE Bits(std::uint32_t value) : v(hn::Set(BitsTag(), value)) {}
};
// NOLINTEND(google-explicit-constructor)

struct Mask {
  hn::Mask<RealTag> m;
};

struct Words {
  Bits x, y, z, w;
};

SHOAL_LANE Real operator+(Real a, Real b) { return hn::Add(a.v, b.v); }
SHOAL_LANE Real operator-(Real a, Real b) { return hn::Sub(a.v, b.v); }
SHOAL_LANE Real operator*(Real a, Real b) { return hn::Mul(a.v, b.v); }
SHOAL_LANE Real operator/(Real a, Real b) { return hn::Div(a.v, b.v); }
SHOAL_LANE Real mul_add(Real a, Real b, Real c) { return hn::MulAdd(a.v, b.v, c.v); }
SHOAL_LANE Real mul_sub(Real a, Real b, Real c) { return hn::MulSub(a.v, b.v, c.v); }
SHOAL_LANE Real neg_mul_add(Real a, Real b, Real c) { return hn::NegMulAdd(a.v, b.v, c.v); }
SHOAL_LANE Real min(Real a, Real b) { return hn::Min(a.v, b.v); }
SHOAL_LANE Real max(Real a, Real b) { return hn::Max(a.v, b.v); }
SHOAL_LANE Real abs(Real a) { return hn::Abs(a.v); }
SHOAL_LANE Real sqrt(Real a) { return hn::Sqrt(a.v); }

SHOAL_LANE Mask operator<(Real a, Real b) { return {hn::Lt(a.v, b.v)}; }
SHOAL_LANE Mask operator<=(Real a, Real b) { return {hn::Le(a.v, b.v)}; }
SHOAL_LANE Mask operator>(Real a, Real b) { return b < a; }
SHOAL_LANE Mask operator>=(Real a, Real b) { return b <= a; }
SHOAL_LANE Mask operator&&(Mask a, Mask b) { return {hn::And(a.m, b.m)}; }
SHOAL_LANE Mask operator||(Mask a, Mask b) { return {hn::Or(a.m, b.m)}; }
SHOAL_LANE Mask operator!(Mask a) { return {hn::Not(a.m)}; }
SHOAL_LANE bool all_lanes(Mask a) { return hn::AllTrue(RealTag(), a.m); }
SHOAL_LANE Real select(Mask a, Real yes, Real no) { return hn::IfThenElse(a.m, yes.v, no.v); }

SHOAL_LANE Bits operator+(Bits a, Bits b) { return hn::Add(a.v, b.v); }
SHOAL_LANE Bits operator-(Bits a, Bits b) { return hn::Sub(a.v, b.v); }
SHOAL_LANE Bits operator&(Bits a, Bits b) { return hn::And(a.v, b.v); }
SHOAL_LANE Bits operator|(Bits a, Bits b) { return hn::Or(a.v, b.v); }
SHOAL_LANE Bits operator^(Bits a, Bits b) { return hn::Xor(a.v, b.v); }
SHOAL_LANE Mask operator==(Bits a, Bits b) { return {hn::RebindMask(RealTag(), hn::Eq(a.v, b.v))}; }
SHOAL_LANE Bits shift_right(Bits a, int count) { return hn::ShiftRightSame(a.v, count); }

template <int count>
SHOAL_LANE Bits shift_left(Bits a) {
  return hn::ShiftLeft<count>(a.v);
}

template <int count>
SHOAL_LANE Bits shift_right(Bits a) {
  return hn::ShiftRight<count>(a.v);
}

SHOAL_LANE Bits to_bits(Real a) { return hn::BitCast(BitsTag(), a.v); }
SHOAL_LANE Real from_bits(Bits a) { return hn::BitCast(RealTag(), a.v); }
/// Reads the word as signed.
SHOAL_LANE Real to_real(Bits a) { return hn::ConvertTo(RealTag(), hn::BitCast(SignedTag(), a.v)); }

SHOAL_LANE Real gather(const float* table, Bits index) {
  return hn::GatherIndex(RealTag(), table, hn::BitCast(SignedTag(), index.v));
}

SHOAL_LANE Bits load_bits(const void* words) {
  return hn::LoadU(BitsTag(), static_cast<const std::uint32_t*>(words));
}
SHOAL_LANE Bits lane_numbers() { return hn::Iota(BitsTag(), 0); }

/// Bit i is set where lane i is true.
SHOAL_LANE unsigned lane_set(Mask a) {
  std::array<std::uint8_t, 8> bytes{};
  hn::StoreMaskBits(RealTag(), a.m, bytes.data());
  return bytes[0] | static_cast<unsigned>(bytes[1]) << 8U;
}

/// Returns the numbers of the lanes in `set`, in order. The remaining entries are arbitrary valid lane
/// numbers.
SHOAL_LANE Bits lanes_first(unsigned set) {
#if HWY_TARGET <= HWY_AVX3
  return hn::Compress(lane_numbers().v, hn::Mask<BitsTag>{static_cast<std::uint16_t>(set)});
#else
  // Highway 1.0 would copy its own table to the stack at every call.
  static constexpr auto table = [] {
    std::array<std::array<std::uint8_t, lanes>, 1U << lanes> orders{};
    for (unsigned each = 0; each < orders.size(); ++each) {
      for (unsigned rest = each, i = 0; rest != 0; rest &= rest - 1)
        orders[each][i++] = std::countr_zero(rest);
    }
    return orders;
  }();
  return hn::PromoteTo(BitsTag(), hn::LoadU(hn::Rebind<std::uint8_t, BitsTag>(), table[set].data()));
#endif
}

SHOAL_LANE Bits permute(Bits a, Bits order) {
  return hn::TableLookupLanes(a.v, hn::IndicesFromVec(BitsTag(), order.v));
}

SHOAL_LANE void store_where(Mask mask, Real value, Real* to) {
#if HWY_TARGET <= HWY_AVX3
  hn::BlendedStore(value.v, mask.m, RealTag(), reinterpret_cast<float*>(to));
#else
  *to = select(mask, value, *to);
#endif
}

/// Views vectors in memory as floats, to read single lanes.
inline float* floats(Real* vectors) { return reinterpret_cast<float*>(vectors); }

template <class Value>
SHOAL_LANE Value* at_byte(Value* start, int offset) {
  return reinterpret_cast<Value*>(reinterpret_cast<std::uint8_t*>(start) + offset);
}

/// Aligned scratch. The padding lets an unaligned load run a few bytes past either end.
template <class Vector>
class Buffer {
 public:
  void reserve(std::size_t count) {
    if (count + 2 <= capacity_) return;
    capacity_ = count + 2;
    storage_ = hwy::AllocateAligned<float>(capacity_ * lanes);
    if (!storage_) throw std::bad_alloc();
    std::fill_n(storage_.get(), capacity_ * lanes, 0.0F);
  }
  [[nodiscard]] Vector* data() const { return reinterpret_cast<Vector*>(storage_.get()) + 1; }

 private:
  hwy::AlignedFreeUniquePtr<float[]> storage_;  // NOLINT(modernize-avoid-c-arrays): Highway's type
  std::size_t capacity_ = 0;
};

// Philox needs 32 × 32 → 64-bit products. Processors give them for alternate lanes, so the even and odd
// lanes run all ten rounds apart, each in the low half of a 64-bit lane.
#if HWY_TARGET == HWY_SCALAR
using Wide = std::uint64_t;
SHOAL_LANE Wide even_lanes(Bits a) { return hn::GetLane(a.v); }
SHOAL_LANE Wide odd_lanes(Bits /*a*/) { return 0; }
SHOAL_LANE Wide product(Wide a, std::uint32_t b) { return (a & 0xFFFFFFFFU) * b; }
SHOAL_LANE Wide high_half(Wide a) { return a >> 32U; }
SHOAL_LANE Wide mix(Wide a, Wide b, std::uint32_t key) { return a ^ b ^ key; }
SHOAL_LANE Bits join(Wide even, Wide /*odd*/) { return static_cast<std::uint32_t>(even); }
#else
using WideTag = hn::Repartition<std::uint64_t, BitsTag>;
using Wide = hn::Vec<WideTag>;
SHOAL_LANE Wide even_lanes(Bits a) { return hn::BitCast(WideTag(), a.v); }
SHOAL_LANE Wide high_half(Wide a) { return hn::ShiftRight<32>(a); }
SHOAL_LANE Wide odd_lanes(Bits a) { return high_half(even_lanes(a)); }
SHOAL_LANE Wide product(Wide a, std::uint32_t b) { return hn::MulEven(hn::BitCast(BitsTag(), a), Bits(b).v); }
SHOAL_LANE Wide mix(Wide a, Wide b, std::uint32_t key) { return hn::Xor3(a, b, even_lanes(Bits(key))); }
SHOAL_LANE Bits join(Wide even, Wide odd) {
  return hn::OddEven(hn::BitCast(BitsTag(), hn::ShiftLeft<32>(odd)), hn::BitCast(BitsTag(), even));
}
#endif

SHOAL_LANE Bits mul_high(Bits a, std::uint32_t b) {
  return join(high_half(product(even_lanes(a), b)), high_half(product(odd_lanes(a), b)));
}

struct PhiloxState {
  Wide x, y, z, w;

  SHOAL_LANE void round(std::uint32_t low_key, std::uint32_t high_key) {
    const Wide first = product(x, 0xD2511F53U);
    const Wide second = product(z, 0xCD9E8D57U);
    x = mix(high_half(second), y, low_key);
    y = second;
    z = mix(high_half(first), w, high_key);
    w = first;
  }
};

SHOAL_LANE Words philox(std::uint64_t seed, Bits x, Bits y, Bits z, Bits w) {
  PhiloxState even{even_lanes(x), even_lanes(y), even_lanes(z), even_lanes(w)};
  PhiloxState odd{odd_lanes(x), odd_lanes(y), odd_lanes(z), odd_lanes(w)};
  HWY_UNROLL(10)
  for (std::uint32_t round = 0; round < 10; ++round) {
    const std::uint32_t low_key = static_cast<std::uint32_t>(seed) + round * 0x9E3779B9U;
    const std::uint32_t high_key = static_cast<std::uint32_t>(seed >> 32U) + round * 0xBB67AE85U;
    even.round(low_key, high_key);
    odd.round(low_key, high_key);
  }
  return {join(even.x, odd.x), join(even.y, odd.y), join(even.z, odd.z), join(even.w, odd.w)};
}

}  // namespace SHOAL_LANES_NAMESPACE
SHOAL_AFTER_LANES();

#endif
