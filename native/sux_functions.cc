// The kernels of lib/sux/functions, which hash keys and read their values. The words may come from
// a damaged file. Each gives false where it leaves the job to JavaScript.
#include <napi.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>

#include "arguments.h"
#include "kernels.h"
#include "sux_words.h"
#include "xxh3.h"

namespace epserde::sux {
namespace {

#ifdef EPSERDE_XXH3

// The longest string that signKey takes, in UTF-16 units.
constexpr std::size_t kMaxUnits = 1024;

std::optional<std::uint64_t> ToSeed(Napi::Value low, Napi::Value high) {
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  if (napi_get_value_uint32(low.Env(), low, &first) != napi_ok) return std::nullopt;
  if (napi_get_value_uint32(high.Env(), high, &second) != napi_ok) return std::nullopt;
  return std::uint64_t{second} << 32U | first;
}

void Sign(const std::uint8_t* key, std::size_t size, std::uint64_t seed, std::uint64_t* signature) {
  const XXH128_hash_t hash = XXH3_128bits_withSeed(key, size, seed);
  signature[0] = hash.low64;
  signature[1] = hash.high64;
}

// False for a long string, and for one that is not ASCII, whose surrogates Node would not check.
bool SignAscii(Napi::Value key, std::uint64_t seed, std::uint64_t* signature) {
  // NOLINTBEGIN(cppcoreguidelines-pro-type-member-init): clearing them takes longer than the rest.
  std::array<char16_t, kMaxUnits + 2> units;
  std::array<std::uint8_t, kMaxUnits> bytes;
  // NOLINTEND(cppcoreguidelines-pro-type-member-init)
  std::size_t size = 0;
  if (napi_get_value_string_utf16(key.Env(), key, units.data(), units.size(), &size) != napi_ok ||
      size > kMaxUnits) {
    return false;
  }
  char16_t seen = 0;
  std::transform(units.data(), units.data() + size, bytes.data(), [&seen](char16_t unit) {
    seen |= unit;
    return static_cast<std::uint8_t>(unit);
  });
  if (seen >= 0x80) return false;
  Sign(bytes.data(), size, seed, signature);
  return true;
}

Napi::Value SignKey(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto seed = ToSeed(info[1], info[2]);
  const auto signature = ToWords(info[3]);
  if (!seed || !signature || signature->size < 2) {
    return ThrowBadArguments(env, "signKey takes a key, a seed and room for a signature");
  }
  if (SignAscii(info[0], *seed, signature->data)) return Napi::Boolean::New(env, true);
  const auto bytes = ToSpan<const std::uint8_t>(info[0], napi_uint8_array);
  // A detached array looks empty.
  if (!bytes || bytes->size == 0) return Napi::Boolean::New(env, false);
  Sign(bytes->data, bytes->size, *seed, signature->data);
  return Napi::Boolean::New(env, true);
}

Napi::Value SignKeys(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto bytes = ToSpan<const std::uint8_t>(info[0], napi_uint8_array);
  const auto ends = ToSpan<const std::uint32_t>(info[1], napi_uint32_array);
  const auto seed = ToSeed(info[2], info[3]);
  const auto signatures = ToWords(info[4]);
  if (!bytes || !ends || !seed || !signatures || signatures->size / 2 < ends->size) {
    return ThrowBadArguments(env, "signKeys takes keys, a seed and room for their signatures");
  }
  std::size_t start = 0;
  for (std::size_t i = 0; i < ends->size; i++) {
    const std::size_t end = ends->data[i];
    if (end < start || end > bytes->size) return Napi::Boolean::New(env, false);
    Sign(bytes->data + start, end - start, *seed, signatures->data + 2 * i);
    start = end;
  }
  return Napi::Boolean::New(env, true);
}

#endif

// The keys whose cache misses overlap.
constexpr std::size_t kGroup = 32;

// As lib/sux/functions/fuse-graph.ts describes it.
struct Graph {
  std::uint64_t log2_shards;
  std::uint64_t log2_segment_size;
  std::uint64_t segments;
};

using Edge = std::array<std::uint64_t, 3>;

// A shard has 2^32 vertices at most, so no product overflows.
Edge EdgeOf(const Graph& graph, std::uint64_t low, std::uint64_t high) {
  const std::uint64_t shift = graph.log2_segment_size;
  const std::uint64_t size = std::uint64_t{1} << shift;
  const std::uint64_t starts = graph.segments << shift;
  const std::uint64_t shard = high >> (63 - graph.log2_shards) >> 1U;
  const std::uint64_t local =
      ((low >> 32U) * starts + ((low & 0xffffffffU) * starts >> 32U)) >> 32U;
  const std::uint64_t first = shard * (starts + 2 * size) + local;
  const std::uint64_t second = (first + size) ^ (low & (size - 1));
  return {first, second, (second + size) ^ ((low >> shift) & (size - 1))};
}

// At least 57 bits from a position on, or as many as there are. There is at least one word.
std::uint64_t BitsAt(Words words, std::uint64_t position) {
  const std::uint64_t byte = std::min<std::uint64_t>(position / 8, 8 * words.size - 8);
  std::uint64_t bits = 0;
  std::memcpy(&bits, reinterpret_cast<const std::uint8_t*>(words.data) + byte, sizeof bits);
  return bits >> (position - 8 * byte);
}

Napi::Value RetrieveMany(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto signatures = ToWords(info[0]);
  const auto answers = ToSpan<double>(info[1], napi_float64_array);
  const auto words = ToWords(info[2]);
  const auto offset = ToInteger(info[3], 0, 63);
  const auto width = ToInteger(info[4], 1, 53);
  const auto log2_shards = ToInteger(info[5], 0, 31);
  const auto log2_size = ToInteger(info[6], 0, 30);
  const auto segments =
      ToInteger(info[7], 1, (std::uint64_t{1} << (32 - log2_size.value_or(0))) - 2);
  if (!signatures || !answers || !words || !offset || !width || !log2_shards || !log2_size ||
      !segments || signatures->size / 2 < answers->size) {
    return ThrowBadArguments(env, "retrieveMany takes signatures, answers, values and a graph");
  }
  const std::uint64_t vertices = (*segments + 2) << *log2_size << *log2_shards;
  if (words->size == 0 || vertices > (64 * std::uint64_t{words->size} - *offset) / *width) {
    return Napi::Boolean::New(env, false);
  }
  const Graph graph{*log2_shards, *log2_size, *segments};
  const std::uint64_t mask = (std::uint64_t{1} << *width) - 1;
  std::array<Edge, kGroup> positions{};
  // Each round answers the key that was fetched a group ago, and fetches another in its place.
  for (std::size_t i = 0; i < answers->size + kGroup; i++) {
    Edge& edge = *(positions.data() + i % kGroup);
    if (i >= kGroup) {
      const std::uint64_t value =
          BitsAt(*words, edge[0]) ^ BitsAt(*words, edge[1]) ^ BitsAt(*words, edge[2]);
      answers->data[i - kGroup] = static_cast<double>(static_cast<std::int64_t>(value & mask));
    }
    if (i >= answers->size) continue;
    edge = EdgeOf(graph, signatures->data[2 * i], signatures->data[2 * i + 1]);
    for (std::uint64_t& position : edge) {
      position = *offset + position * *width;
#ifdef __GNUC__
      __builtin_prefetch(words->data + position / 64);
#endif
    }
  }
  return Napi::Boolean::New(env, true);
}

}  // namespace
}  // namespace epserde::sux

void epserde::ExportSuxFunctions(Napi::Object exports) {
  const Napi::Env env = exports.Env();
#ifdef EPSERDE_XXH3
  exports.Set("signKey", Napi::Function::New<sux::SignKey>(env, "signKey"));
  exports.Set("signKeys", Napi::Function::New<sux::SignKeys>(env, "signKeys"));
#endif
  exports.Set("retrieveMany", Napi::Function::New<sux::RetrieveMany>(env, "retrieveMany"));
}
