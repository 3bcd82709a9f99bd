// CRC-32 by carry-less multiplication, 256 bits at a time: several times the speed of Node's zlib.
#include <napi.h>

#include "kernels.h"
#include "processor.h"

#ifdef EPSERDE_X64_KERNELS

#include <immintrin.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

#include "arguments.h"

namespace epserde {
namespace {

constexpr std::uint32_t kPolynomial = 0xedb88320;
constexpr std::size_t kLaneBytes = 32;
constexpr std::size_t kRoundBytes = 4 * kLaneBytes;

// Multiplies by x, `bits` times. Polynomials are reflected: the highest bit is the constant term.
constexpr std::uint32_t Shift(std::uint32_t state, std::size_t bits) {
  for (std::size_t i = 0; i < bits; i++) state = (state >> 1U) ^ ((state & 1U) * kPolynomial);
  return state;
}

constexpr std::array<std::uint32_t, 256> kByteTable = [] {
  std::array<std::uint32_t, 256> table{};
  for (std::uint32_t byte = 0; byte < table.size(); byte++) table.at(byte) = Shift(byte, 8);
  return table;
}();

std::uint32_t AddBytes(std::uint32_t state, const std::uint8_t* data, std::size_t size) {
  for (std::size_t i = 0; i < size; i++) {
    state = (state >> 8U) ^ kByteTable.at((state ^ data[i]) & 0xffU);
  }
  return state;
}

// The power of x, placed so that a reflected carry-less product comes out aligned.
constexpr std::int64_t Factor(std::size_t exponent) {
  return std::int64_t{Shift(0x80000000, exponent)} * 2;
}

__attribute__((target("avx2"))) __m256i Load(const std::uint8_t* data) {
  return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(data));
}

// Gives bits that leave the same remainder as `earlier` did, and as `later`, kBytes further on.
template <std::size_t kBytes>
__attribute__((target("avx2,vpclmulqdq"))) __m256i Fold(__m256i earlier, __m256i later) {
  constexpr std::int64_t kForLow = Factor(8 * kBytes + 32);
  constexpr std::int64_t kForHigh = Factor(8 * kBytes - 32);
  const __m256i factors = _mm256_set_epi64x(kForHigh, kForLow, kForHigh, kForLow);
  const __m256i low = _mm256_clmulepi64_epi128(earlier, factors, 0x00);
  const __m256i high = _mm256_clmulepi64_epi128(earlier, factors, 0x11);
  return _mm256_xor_si256(_mm256_xor_si256(low, later), high);
}

__attribute__((target("avx2,vpclmulqdq"))) std::uint32_t Add(std::uint32_t state,
                                                             const std::uint8_t* data,
                                                             std::size_t size) {
  if (size < kRoundBytes) return AddBytes(state, data, size);
  // Four lanes, because one would wait for its own multiplication.
  __m256i first = _mm256_xor_si256(Load(data), _mm256_set_epi64x(0, 0, 0, state));
  __m256i second = Load(data + kLaneBytes);
  __m256i third = Load(data + 2 * kLaneBytes);
  __m256i fourth = Load(data + 3 * kLaneBytes);
  std::size_t done = kRoundBytes;
  for (; size - done >= kRoundBytes; done += kRoundBytes) {
    first = Fold<kRoundBytes>(first, Load(data + done));
    second = Fold<kRoundBytes>(second, Load(data + done + kLaneBytes));
    third = Fold<kRoundBytes>(third, Load(data + done + 2 * kLaneBytes));
    fourth = Fold<kRoundBytes>(fourth, Load(data + done + 3 * kLaneBytes));
  }
  __m256i all = Fold<kLaneBytes>(Fold<kLaneBytes>(Fold<kLaneBytes>(first, second), third), fourth);
  for (; size - done >= kLaneBytes; done += kLaneBytes) {
    all = Fold<kLaneBytes>(all, Load(data + done));
  }

  std::array<std::uint8_t, kLaneBytes> folded{};
  _mm256_storeu_si256(reinterpret_cast<__m256i*>(folded.data()), all);
  return AddBytes(AddBytes(0, folded.data(), folded.size()), data + done, size - done);
}

Napi::Value Crc32(const Napi::CallbackInfo& info) {
  const auto bytes = ToSpan<const std::uint8_t>(info[0], napi_uint8_array);
  const auto before = ToInteger(info[1], 0, std::numeric_limits<std::uint32_t>::max());
  if (!bytes || !before) return ThrowBadArguments(info.Env(), "crc32 takes bytes and a sum");
  const std::uint32_t sum = ~Add(~static_cast<std::uint32_t>(*before), bytes->data, bytes->size);
  return Napi::Number::New(info.Env(), sum);
}

}  // namespace

void ExportCrc32(Napi::Object exports) {
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("vpclmulqdq")) return;
  exports.Set("crc32", Napi::Function::New<Crc32>(exports.Env(), "crc32"));
}

}  // namespace epserde

#else

void epserde::ExportCrc32(Napi::Object /*exports*/) {}

#endif
