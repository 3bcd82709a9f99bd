// What the kernels of the succinct structures share: 64-bit words, and lists of integers.
#pragma once

#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <optional>

#include "arguments.h"
#include "broadword_select.h"
#include "processor.h"

#ifdef EPSERDE_X64_KERNELS
#include <immintrin.h>
#endif

namespace epserde::sux {

using Words = Span<std::uint64_t>;

// The pairs of an Int32Array that starts on a 64-bit word.
inline std::optional<Words> ToWords(Napi::Value value) {
  const auto halves = ToSpan<std::uint64_t>(value, napi_int32_array);
  if (!halves || reinterpret_cast<std::uintptr_t>(halves->data) % 8 != 0) return std::nullopt;
  return Words{halves->data, halves->size / 2};
}

inline Napi::Value ToNumber(Napi::Env env, std::uint64_t count) {
  return Napi::Number::New(env, static_cast<double>(count));
}

#ifdef EPSERDE_X64_KERNELS

// Larger than any safe integer, so it fails every test of a range.
inline constexpr std::uint64_t kNone = ~std::uint64_t{0};
inline constexpr std::uint64_t kMaxWidth = 53;
inline constexpr std::uint64_t kMaxSpan16 = 65536;

inline bool HasBitInstructions() {
  return __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("bmi2");
}

inline std::uint64_t LowMask(std::uint64_t width) { return (std::uint64_t{1} << width) - 1; }

inline std::uint64_t CountOnes(std::uint64_t word) {
  return static_cast<std::uint64_t>(__builtin_popcountll(word));
}

// `rank` is below the word's number of ones.
[[gnu::target("bmi2")]] inline std::uint64_t SelectInWord(std::uint64_t word, std::uint64_t rank) {
  // Before Zen 3, AMD's PDEP is microcode that takes up to hundreds of cycles.
  if (__builtin_cpu_is("amdfam17h") || __builtin_cpu_is("amdfam15h")) {
    return BroadwordSelect(word, rank);
  }
  return static_cast<std::uint64_t>(__builtin_ctzll(_pdep_u64(std::uint64_t{1} << rank, word)));
}

inline std::uint64_t AsInteger(std::uint32_t number) { return number; }

// kNone for anything but a safe integer from 0 on.
inline std::uint64_t AsInteger(double number) {
  const bool fits = number >= 0 && number <= static_cast<double>(kMaxSafeInteger);
  if (!fits) return kNone;
  const auto whole = static_cast<std::int64_t>(number);
  return static_cast<double>(whole) == number ? static_cast<std::uint64_t>(whole) : kNone;
}

// Runs a loop over a Uint32Array or a Float64Array, and gives JavaScript the count that it returns.
template <typename Loop>
Napi::Value OverNumbers(Napi::Value numbers, Loop loop) {
  const auto result = [&](auto span) {
    return Napi::Number::New(numbers.Env(), static_cast<double>(loop(span)));
  };
  if (const auto span = ToSpan<const std::uint32_t>(numbers, napi_uint32_array)) {
    return result(*span);
  }
  if (const auto span = ToSpan<const double>(numbers, napi_float64_array)) return result(*span);
  return ThrowBadArguments(numbers.Env(), "expected a Uint32Array or a Float64Array");
}

// An inventory with 16-bit samples, as lib/sux/rank-select/inventory.ts describes it.
struct Inventory {
  Words bits;
  Words records;
  std::uint64_t length;
  std::uint64_t count;
  // All ones to select zeros.
  std::uint64_t flip;
  std::uint64_t log2_per_record;
  std::uint64_t log2_per_sample;
  std::uint64_t record_size;
};

// Reads the seven arguments from `first` on. Arrays too short for the sizes, as detached ones are,
// give an inventory of nothing.
inline std::optional<Inventory> ToInventory(const Napi::CallbackInfo& info, std::size_t first) {
  const auto bits = ToWords(info[first]);
  const auto records = ToWords(info[first + 1]);
  const auto length = ToInteger(info[first + 2], 0, kMaxSafeInteger);
  const auto count = ToInteger(info[first + 3], 0, kMaxSafeInteger);
  const auto of_zeros = ToInteger(info[first + 4], 0, 1);
  const auto log2_per_record = ToInteger(info[first + 5], 0, 30);
  const auto log2_words = ToInteger(info[first + 6], 0, 16);
  if (!bits || !records || !length || !count || !of_zeros || !log2_per_record || !log2_words) {
    return std::nullopt;
  }
  const std::uint64_t log2_samples = *log2_words + 2;
  const std::uint64_t record_size = 1 + (std::uint64_t{1} << *log2_words);
  const std::uint64_t record_count = (*count + LowMask(*log2_per_record)) >> *log2_per_record;
  const bool fits = *length <= 64 * bits->size && record_count <= records->size / record_size;
  return Inventory{*bits,
                   *records,
                   fits ? *length : 0,
                   fits ? *count : 0,
                   0 - *of_zeros,
                   *log2_per_record,
                   *log2_per_record > log2_samples ? *log2_per_record - log2_samples : 0,
                   record_size};
}

#endif

}  // namespace epserde::sux
