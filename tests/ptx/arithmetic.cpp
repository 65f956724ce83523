// The meanings are those of NVIDIA's "Parallel Thread Execution ISA", chapter 9.7.
#include "tests/ptx/arithmetic.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <type_traits>

namespace shoal::test::ptx {
namespace {

using Word = std::uint64_t;
using U32 = std::uint32_t;

template <class Value>
using FloatBits = std::conditional_t<sizeof(Value) == sizeof(U32), U32, Word>;

template <class Value>
Value as(Word word) {
  if constexpr (std::is_floating_point_v<Value>) {
    return std::bit_cast<Value>(static_cast<FloatBits<Value>>(word));
  } else {
    return static_cast<Value>(word);
  }
}

template <class Value>
Word word_of(Value value) {
  if constexpr (std::is_floating_point_v<Value>) {
    return std::bit_cast<FloatBits<Value>>(value);
  } else {
    return static_cast<Word>(value);
  }
}

/// Applies a function of one lane to all of them. Its parameter types say how it reads the registers.
template <class Function, class Result, class... Values>
Arithmetic lift(Result (Function::* /*signature*/)(Values...) const) {
  return [](Lanes& result, const Lanes& a, const Lanes& b, const Lanes& c) {
    const std::array sources{a.data(), b.data(), c.data()};
    [&]<std::size_t... i>(std::index_sequence<i...>) {
      // The result may be a source, but lanes are independent.
#ifndef __clang__
#pragma GCC ivdep
#endif
      for (int lane = 0; lane < warp_size; ++lane)
        result[lane] = word_of(Function()(as<Values>(sources[i][lane])...));
    }
    (std::index_sequence_for<Values...>());
  };
}

template <class Function>
Arithmetic each(Function /*of_one_lane*/) {
  return lift(&Function::operator());
}

/// Calls `find` with a value of the named type.
template <class Find>
Arithmetic with_type(std::string_view name, Find find) {
  if (name == "f32") return find(float());
  if (name == "f64") return find(double());
  if (name == "s16") return find(std::int16_t());
  if (name == "s32") return find(std::int32_t());
  if (name == "s64") return find(std::int64_t());
  if (name == "u16" || name == "b16") return find(std::uint16_t());
  if (name == "u32" || name == "b32") return find(U32());
  if (name == "u64" || name == "b64") return find(Word());
  return nullptr;
}

template <class T>
Arithmetic comparison(std::string_view test) {
  if (test == "eq") return each([](T a, T b) { return a == b; });
  if (test == "ne") return each([](T a, T b) { return a < b || a > b; });
  if (test == "lt") return each([](T a, T b) { return a < b; });
  if (test == "le") return each([](T a, T b) { return a <= b; });
  if (test == "gt") return each([](T a, T b) { return a > b; });
  if (test == "ge") return each([](T a, T b) { return a >= b; });
  if constexpr (std::is_floating_point_v<T>) {
    // These are also true of a NaN.
    if (test == "nan") return each([](T a, T b) { return std::isunordered(a, b); });
    if (test == "equ") return each([](T a, T b) { return !(a < b || a > b); });
    if (test == "neu") return each([](T a, T b) { return a != b; });
    if (test == "ltu") return each([](T a, T b) { return !(a >= b); });
    if (test == "leu") return each([](T a, T b) { return !(a > b); });
    if (test == "gtu") return each([](T a, T b) { return !(a <= b); });
    if (test == "geu") return each([](T a, T b) { return !(a < b); });
  }
  return nullptr;
}

template <class T>
Arithmetic of_floats(std::string_view name) {
  if (name == "add.rn") return each([](T a, T b) { return a + b; });
  if (name == "sub.rn") return each([](T a, T b) { return a - b; });
  if (name == "mul.rn") return each([](T a, T b) { return a * b; });
  if (name == "div.rn") return each([](T a, T b) { return a / b; });
  if (name == "fma.rn") return each([](T a, T b, T c) { return std::fma(a, b, c); });
  if (name == "rcp.rn") return each([](T a) { return 1 / a; });
  if (name == "sqrt.rn") return each([](T a) { return std::sqrt(a); });
  if (name == "neg") return each([](T a) { return -a; });
  if (name == "abs") return each([](T a) { return std::abs(a); });
  if (name == "min") return each([](T a, T b) { return a < b || std::isnan(b) ? a : b; });
  if (name == "max") return each([](T a, T b) { return a > b || std::isnan(b) ? a : b; });
  return nullptr;
}

/// Sums and products are worked out unsigned, so that they wrap.
template <class T>
Arithmetic of_integers(std::string_view name) {
  constexpr U32 bits = 8 * sizeof(T);
  using Wide = std::conditional_t<std::is_signed_v<T>, std::int64_t, Word>;
  using Wrapping = std::conditional_t<bits <= 32, U32, Word>;
  if (name == "add") return each([](Wrapping a, Wrapping b) { return T(a + b); });
  if (name == "sub") return each([](Wrapping a, Wrapping b) { return T(a - b); });
  if (name == "neg") return each([](Wrapping a) { return T(0 - a); });
  if (name == "mul.lo") return each([](Wrapping a, Wrapping b) { return T(a * b); });
  if (name == "mad.lo") return each([](Wrapping a, Wrapping b, Wrapping c) { return T(a * b + c); });
  // Lanes that are not active are worked out too, and may hold anything.
  if (name == "div") return each([](T a, T b) { return b == 0 ? T(0) : T(Wide(a) / b); });
  if (name == "rem") return each([](T a, T b) { return b == 0 ? T(0) : T(Wide(a) % b); });
  if (name == "min") return each([](T a, T b) { return std::min(a, b); });
  if (name == "max") return each([](T a, T b) { return std::max(a, b); });
  if (name == "and") return each([](T a, T b) { return T(a & b); });
  if (name == "or") return each([](T a, T b) { return T(a | b); });
  if (name == "xor") return each([](T a, T b) { return T(a ^ b); });
  if (name == "not") return each([](T a) { return T(~a); });
  if (name == "shl") return each([](Wrapping a, U32 by) { return by < bits ? T(a << by) : T(0); });
  if (name == "shr")
    return each([](T a, U32 by) { return by < bits ? T(a >> by) : T(a >> (bits - 1) >> 1); });
  if constexpr (bits <= 32) {
    if (name == "mul.wide") return each([](T a, T b) { return Wide(a) * b; });
    if (name == "mul.hi") return each([](T a, T b) { return T(Wide(a) * b >> bits); });
  }
  return nullptr;
}

U32 reversed(U32 word) {
  U32 result = 0;
  for (int bit = 0; bit < 32; ++bit) result |= (word >> bit & 1U) << (31 - bit);
  return result;
}

U32 low_bits(U32 count) { return count >= 32 ? ~0U : (1U << count) - 1; }

/// Those that have only one type.
Arithmetic of_bits(std::string_view name) {
  if (name == "and.pred") return each([](Word a, Word b) { return a & b; });
  if (name == "or.pred") return each([](Word a, Word b) { return a | b; });
  if (name == "xor.pred") return each([](Word a, Word b) { return a ^ b; });
  if (name == "not.pred") return each([](Word a) { return a ^ 1U; });
  if (name == "mov.pred") return each([](Word a) { return a & 1U; });
  if (name == "popc.b32") return each([](U32 a) { return std::popcount(a); });
  if (name == "clz.b32") return each([](U32 a) { return std::countl_zero(a); });
  if (name == "brev.b32") return each([](U32 a) { return reversed(a); });
  if (name == "bfind.shiftamt.u32") return each([](U32 a) { return a == 0 ? -1 : std::countl_zero(a); });
  if (name == "bmsk.clamp.b32")
    return each([](U32 from, U32 count) { return from < 32 ? low_bits(count) << from : 0; });
  if (name == "cvt.sat.f32.f32") return each([](float a) { return a > 0 ? std::min(a, 1.0F) : 0.0F; });
  if (name == "pack.b64") return each([](U32 low, U32 high) { return Word{high} << 32U | low; });
  return nullptr;
}

template <class To, class From>
Arithmetic conversion(std::string_view rounding) {
  if constexpr (std::is_floating_point_v<From> && std::is_integral_v<To>) {
    if (rounding != "rzi") return nullptr;
    return each([](From a) {
      using Limits = std::numeric_limits<To>;
      if (std::isnan(a)) return To(0);
      if (a <= From(Limits::min())) return Limits::min();
      return a >= From(Limits::max()) ? Limits::max() : To(a);
    });
  } else {
    return rounding.empty() || rounding == "rn" ? each([](From a) { return To(a); }) : nullptr;
  }
}

std::string joined(const Opcode& opcode, std::size_t parts) {
  std::string name;
  for (std::size_t i = 0; i < parts; ++i) name.append(i > 0 ? "." : "").append(opcode[i]);
  return name;
}

}  // namespace

Arithmetic find_arithmetic(const Opcode& opcode) {
  if (const Arithmetic found = of_bits(joined(opcode, opcode.size()))) return found;
  const std::string name = joined(opcode, opcode.size() - 1);
  // Global memory has the same addresses in the generic space.
  if (name == "mov" || name == "cvta.to.global" || name == "cvta.global")
    return each([](Word a) { return a; });
  if (name == "selp")
    return each([](Word yes, Word no, Word condition) { return condition != 0 ? yes : no; });
  return with_type(opcode.back(), [&]<class T>(T /*any*/) -> Arithmetic {
    if (opcode[0] == "setp") return opcode.size() == 3 ? comparison<T>(opcode[1]) : nullptr;
    if (opcode[0] == "cvt" && opcode.size() <= 4) {
      const std::string_view rounding = opcode.size() == 4 ? opcode[1] : "";
      return with_type(opcode[opcode.size() - 2],
                       [&]<class To>(To /*any*/) { return conversion<To, T>(rounding); });
    }
    if constexpr (std::is_floating_point_v<T>) {
      return of_floats<T>(name);
    } else {
      return of_integers<T>(name);
    }
  });
}

}  // namespace shoal::test::ptx
