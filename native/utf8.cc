// Converts between UTF-16 and UTF-8 with AVX-512, checking as it goes. Both directions work out
// what every position would give, and then squeeze out the positions that give nothing.
#include <napi.h>

#include "kernels.h"
#include "processor.h"

#ifdef EPSERDE_X64_KERNELS

#include <immintrin.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "arguments.h"

// NOLINTNEXTLINE(cppcoreguidelines-macro-usage): an attribute has no other way to get a name.
#define EPSERDE_AVX512 __attribute__((target("avx512bw,avx512vl,avx512vbmi2,bmi2,popcnt")))

namespace epserde {
namespace {

// The longest text of one call, in units or in bytes. lib/native/kernels.ts has the same number.
constexpr std::size_t kMaxLength = 80000;

// Room for whole vectors to be read and written past both ends of the text.
constexpr std::size_t kMargin = 64;

char16_t* Scratch() {
  thread_local std::vector<char16_t> units(kMaxLength + 2 * kMargin);
  return units.data() + kMargin;
}

EPSERDE_AVX512 std::uint64_t LowBits(std::size_t count) {
  return _bzhi_u64(~std::uint64_t{0}, std::min<std::size_t>(count, 64));
}

using Lanes16 = std::uint16_t __attribute__((vector_size(64)));

EPSERDE_AVX512 __m512i Raw(Lanes16 lanes) { return reinterpret_cast<__m512i>(lanes); }

EPSERDE_AVX512 std::uint32_t Below(Lanes16 lanes, std::uint16_t bound) {
  return _mm512_cmplt_epu16_mask(Raw(lanes), Raw(Lanes16{} + bound));
}

// The 32 bytes from `from` on, as zeros past `size`.
EPSERDE_AVX512 Lanes16 WidenBytes(const std::uint8_t* bytes, std::size_t from, std::size_t size) {
  const std::size_t start = std::min(from, size);
  const auto present = static_cast<__mmask32>(LowBits(size - start));
  return reinterpret_cast<Lanes16>(
      _mm512_cvtepu8_epi16(_mm256_maskz_loadu_epi8(present, bytes + start)));
}

EPSERDE_AVX512 Lanes16 LoadUnits(const char16_t* units) {
  return reinterpret_cast<Lanes16>(_mm512_loadu_si512(units));
}

EPSERDE_AVX512 bool IsAscii(const std::uint8_t* bytes, std::size_t size) {
  for (std::size_t i = 0; i < size; i += 64) {
    const __m512i block = _mm512_maskz_loadu_epi8(LowBits(size - i), bytes + i);
    if (_mm512_movepi8_mask(block) != 0) return false;
  }
  return true;
}

// The number of units, which is at most `size`; nothing if the bytes are not UTF-8.
EPSERDE_AVX512 std::optional<std::size_t> ToUtf16(const std::uint8_t* bytes, std::size_t size,
                                                  char16_t* units) {
  std::size_t count = 0;
  std::uint32_t faults = 0;
  // Bit masks by position. A character can run into the next block, so these carry over.
  std::uint64_t must_continue = 0;
  std::uint64_t low_halves = 0;
  for (std::size_t i = 0; i < size; i += 32) {
    const Lanes16 first = WidenBytes(bytes, i, size);
    const Lanes16 of_two = (first & 0x1f) << 6 | (WidenBytes(bytes, i + 1, size) & 0x3f);
    const Lanes16 of_three = of_two << 6 | (WidenBytes(bytes, i + 2, size) & 0x3f);
    const std::uint32_t continues = Below(first - 0x80, 0x40);
    const std::uint32_t leads_two = ~Below(first, 0xc0);
    const std::uint32_t leads_three = ~Below(first, 0xe0);
    const std::uint32_t leads_four = ~Below(first, 0xf0);
    must_continue |= std::uint64_t{leads_two} << 1U | std::uint64_t{leads_three} << 2U |
                     std::uint64_t{leads_four} << 3U;
    low_halves |= std::uint64_t{leads_four} << 2U;

    faults |= continues ^ static_cast<std::uint32_t>(must_continue);
    faults |= leads_two & ~leads_three & Below(of_two, 0x80);
    faults |=
        leads_three & ~leads_four & (Below(of_three, 0x800) | Below(of_three - 0xd800, 0x800));
    faults |= leads_four & ~Below(of_three - 0x400, 0x4000);

    const auto lows = static_cast<std::uint32_t>(low_halves);
    __m512i decoded = _mm512_mask_mov_epi16(Raw(first), leads_two, Raw(of_two));
    decoded = _mm512_mask_mov_epi16(decoded, leads_three, Raw(of_three));
    decoded = _mm512_mask_mov_epi16(decoded, leads_four, Raw((of_three >> 4) + 0xd7c0));
    decoded = _mm512_mask_mov_epi16(decoded, lows, Raw((of_two & 0x3ff) | 0xdc00));
    const auto kept = static_cast<std::uint32_t>((~continues | lows) & LowBits(size - i));
    _mm512_storeu_si512(units + count, _mm512_mask_compress_epi16(decoded, kept, decoded));
    count += static_cast<std::size_t>(_mm_popcnt_u32(kept));
    must_continue >>= 32U;
    low_halves >>= 32U;
  }
  if (faults != 0 || must_continue != 0) return std::nullopt;
  return count;
}

// Stores the bytes of 16 units, from lane `first` on, and returns their number. Only `count` exist.
EPSERDE_AVX512 std::size_t StoreEncoded(__m512i first_two, __m512i thirds, std::uint16_t first,
                                        std::size_t count, std::uint8_t* bytes) {
  const Lanes16 in_turn = {0, 32, 1, 33, 2,  34, 3,  35, 4,  36, 5,  37, 6,  38, 7,  39,
                           8, 40, 9, 41, 10, 42, 11, 43, 12, 44, 13, 45, 14, 46, 15, 47};
  const __m512i encoded = _mm512_permutex2var_epi16(first_two, Raw(in_turn + first), thirds);
  // A unit gives its first byte, and each further one that has the top bit set.
  const std::uint64_t kept =
      (_mm512_movepi8_mask(encoded) | 0x1111111111111111U) & LowBits(4 * count);
  const auto size = static_cast<std::size_t>(_mm_popcnt_u64(kept));
  _mm512_mask_storeu_epi8(bytes, LowBits(size), _mm512_mask_compress_epi8(encoded, kept, encoded));
  return size;
}

// The number of bytes, which is at most 3 * `count`; nothing if a surrogate is alone. The units lie
// between zeros.
EPSERDE_AVX512 std::optional<std::size_t> ToUtf8(const char16_t* units, std::size_t count,
                                                 std::uint8_t* bytes) {
  std::size_t size = 0;
  std::uint32_t faults = 0;
  for (std::size_t i = 0; i < count; i += 32) {
    const std::size_t step = std::min<std::size_t>(count - i, 32);
    const Lanes16 unit = LoadUnits(units + i);
    const Lanes16 before = LoadUnits(units + i - 1);
    const std::uint32_t ascii = Below(unit, 0x80);
    const std::uint32_t lows = Below(unit - 0xdc00, 0x400);
    faults |= lows ^ Below(before - 0xd800, 0x400);
    if (~ascii == 0) {
      _mm512_mask_cvtepi16_storeu_epi8(bytes + size, static_cast<__mmask32>(LowBits(step)),
                                       Raw(unit));
      size += step;
      continue;
    }
    const std::uint32_t narrow = Below(unit, 0x800);
    const std::uint32_t highs = Below(unit - 0xd800, 0x400);
    const Lanes16 last = (unit & 0x3f) | 0x80;
    const Lanes16 plane = unit - 0xd7c0;
    const Lanes16 as_three = (unit >> 12 | 0xe0) | ((unit >> 6 & 0x3f) | 0x80) << 8;
    const Lanes16 as_two = (unit >> 6 | 0xc0) | last << 8;
    const Lanes16 as_high = (plane >> 8 | 0xf0) | ((plane >> 2 & 0x3f) | 0x80) << 8;
    const Lanes16 as_low = ((before & 3) << 4 | (unit >> 6 & 0xf) | 0x80) | last << 8;
    __m512i first_two = _mm512_mask_mov_epi16(Raw(as_three), narrow, Raw(as_two));
    first_two = _mm512_mask_mov_epi16(first_two, ascii, Raw(unit));
    first_two = _mm512_mask_mov_epi16(first_two, highs, Raw(as_high));
    first_two = _mm512_mask_mov_epi16(first_two, lows, Raw(as_low));
    const __m512i thirds = _mm512_maskz_mov_epi16(~(narrow | highs | lows), Raw(last));
    size += StoreEncoded(first_two, thirds, 0, step, bytes + size);
    if (step > 16) size += StoreEncoded(first_two, thirds, 16, step - 16, bytes + size);
  }
  if (faults != 0 || (*(units + count - 1) & 0xfc00U) == 0xd800) return std::nullopt;
  return size;
}

// Returns the end of the bytes written, or undefined for a lone surrogate.
Napi::Value EncodeUtf8(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  char16_t* const units = Scratch();
  std::size_t count = 0;
  // One unit more than is allowed shows a text that is too long, and one is the terminator.
  const napi_status status =
      napi_get_value_string_utf16(env, info[0], units, kMaxLength + 2, &count);
  const auto bytes = ToSpan<std::uint8_t>(info[1], napi_uint8_array);
  const auto start = ToInteger(info[2], 0, bytes ? bytes->size : 0);
  if (status != napi_ok || count > kMaxLength || !bytes || !start ||
      3 * count > bytes->size - *start) {
    return ThrowBadArguments(env, "encodeUtf8 takes a short string, and bytes with room for it");
  }
  std::fill_n(units + count, 32, 0);
  const auto size = ToUtf8(units, count, bytes->data + *start);
  return size ? Napi::Number::New(env, static_cast<double>(*start + *size)) : env.Undefined();
}

// Returns undefined for bytes that are not UTF-8.
Napi::Value DecodeUtf8(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto bytes = ToSpan<const std::uint8_t>(info[0], napi_uint8_array);
  const auto start = ToInteger(info[1], 0, kMaxSafeInteger);
  const auto end = ToInteger(info[2], start.value_or(0), start.value_or(0) + kMaxLength);
  if (!bytes || !start || !end || *end > bytes->size) {
    return ThrowBadArguments(env, "decodeUtf8 takes bytes, and a short range of them");
  }
  const std::uint8_t* const text = bytes->data + *start;
  const std::size_t size = *end - *start;
  if (size > 0 && IsAscii(text, size)) {
    napi_value ascii = nullptr;
    napi_create_string_latin1(env, reinterpret_cast<const char*>(text), size, &ascii);
    return {env, ascii};
  }
  char16_t* const units = Scratch();
  const auto count = ToUtf16(text, size, units);
  return count ? Napi::String::New(env, units, *count) : env.Undefined();
}

}  // namespace

void ExportUtf8(Napi::Object exports) {
  if (!__builtin_cpu_supports("avx512vbmi2") || !__builtin_cpu_supports("avx512vl")) return;
  exports.Set("encodeUtf8", Napi::Function::New<EncodeUtf8>(exports.Env(), "encodeUtf8"));
  exports.Set("decodeUtf8", Napi::Function::New<DecodeUtf8>(exports.Env(), "decodeUtf8"));
}

}  // namespace epserde

#else

void epserde::ExportUtf8(Napi::Object /*exports*/) {}

#endif
