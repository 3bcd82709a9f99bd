// The kernel of lib/extensions/map/get-many.ts, which finds where some keys' entries should be.
// docs/format.md specifies the table and the samples. They may come from a damaged file.
#include <napi.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <optional>

#include "arguments.h"
#include "kernels.h"

namespace epserde {
namespace {

using Bytes = Span<const std::uint8_t>;
using Numbers = Span<const std::uint32_t>;

constexpr std::uint32_t kMaxProbes = 512;
constexpr std::uint32_t kAbsent = 0xffffffff;
constexpr std::uint64_t kLineBytes = 64;
constexpr std::uint64_t kMaxPrefetchedBytes = 512;

struct Map {
  Numbers slots;
  std::uint64_t count;
  Bytes entries;
  // The offset of every 2^stride_log2 entries, in four bytes. Empty if entries have one size.
  Bytes samples;
  std::uint64_t stride_log2;
  // The bytes before each string of an entry, and after the last. Empty if more than strings vary.
  Numbers gaps;
};

template <typename Word>
Word Load(const std::uint8_t* bytes) {
  Word word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

// GCC drops a call of a function that only prefetches, unless it is inlined first.
[[gnu::always_inline]] inline void Prefetch([[maybe_unused]] const void* address) {
#ifdef __GNUC__
  __builtin_prefetch(address);
#endif
}

std::uint32_t RotateLeft(std::uint32_t word, unsigned bits) {
  return word << bits | word >> (32 - bits);
}

std::uint32_t HalfSipHash(std::uint32_t seed, Bytes key) {
  std::array<std::uint32_t, 4> state{seed, 0, seed ^ 0x6c796765U, 0x74656462U};
  const auto mix = [&state](std::uint32_t word) {
    state[3] ^= word;
    state[0] += state[1];
    state[1] = RotateLeft(state[1], 5) ^ state[0];
    state[2] += state[3];
    state[3] = RotateLeft(state[3], 8) ^ state[2];
    state[0] = RotateLeft(state[0], 16) + state[3];
    state[3] = RotateLeft(state[3], 7) ^ state[0];
    state[2] += state[1];
    state[1] = RotateLeft(state[1], 13) ^ state[2];
    state[2] = RotateLeft(state[2], 16);
    state[0] ^= word;
  };
  std::size_t offset = 0;
  for (; offset + 4 <= key.size; offset += 4) mix(Load<std::uint32_t>(key.data + offset));
  auto last = static_cast<std::uint32_t>(key.size << 24U);
  for (; offset < key.size; offset++) last |= std::uint32_t{key.data[offset]} << (offset % 4 * 8);
  mix(last);
  state[2] ^= 0xffU;
  for (int round = 0; round < 3; round++) mix(0);
  return state[1] ^ state[3];
}

// The first entry whose key may have this hash. A damaged slot gives entry 0, which is a wrong
// guess like any other: JavaScript then searches again, and reports the damage.
std::uint32_t Probe(const Map& map, std::uint32_t hash) {
  const auto mask = static_cast<std::uint32_t>(map.slots.size - 1);
  for (std::uint32_t step = 0; step < kMaxProbes; step++) {
    const std::uint32_t slot = map.slots.data[(hash + step) & mask];
    if (slot == 0) break;
    const std::uint32_t position = (slot & mask) - 1;
    if (((slot ^ hash) & ~mask) == 0) return position < map.count ? position : 0;
  }
  return kAbsent;
}

std::uint64_t SampleAt(const Map& map, std::uint64_t sample) {
  if (sample >= map.samples.size / 4) return map.entries.size;
  return std::min<std::uint64_t>(Load<std::uint32_t>(map.samples.data + 4 * sample),
                                 map.entries.size);
}

// Asks for an entry, and for those between it and its sample, supposing that all have one size.
[[gnu::always_inline]] inline void PrefetchEntry(const Map& map, std::uint64_t position,
                                                 std::uint64_t mean_size) {
  const std::uint64_t sample = position >> map.stride_log2;
  const std::uint64_t start = map.samples.size == 0 ? position * mean_size : SampleAt(map, sample);
  const std::uint64_t size = (position + 1 - (sample << map.stride_log2)) * mean_size;
  const std::uint64_t end =
      std::min<std::uint64_t>(start + std::min(size, kMaxPrefetchedBytes), map.entries.size);
  for (std::uint64_t offset = start; offset < end + kLineBytes; offset += kLineBytes) {
    Prefetch(map.entries.data + std::min(offset, end));
  }
}

// Where an entry begins, or 0 unless it is known to end by the next sample.
std::uint32_t WalkTo(const Map& map, std::uint64_t position) {
  if (map.samples.size == 0 || map.gaps.size < 2) return 0;
  const std::uint64_t sample = position >> map.stride_log2;
  const std::uint64_t limit = SampleAt(map, sample + 1);
  std::uint64_t start = 0;
  std::uint64_t offset = SampleAt(map, sample);
  for (std::uint64_t entry = sample << map.stride_log2; entry <= position; entry++) {
    start = offset;
    for (std::size_t i = 0; i + 1 < map.gaps.size; i++) {
      offset += map.gaps.data[i];
      if (offset + 8 > limit) return 0;
      const auto length = Load<std::uint64_t>(map.entries.data + offset);
      if (length > limit) return 0;
      offset += 8 + length;
    }
    offset += map.gaps.data[map.gaps.size - 1];
  }
  return offset <= limit ? static_cast<std::uint32_t>(start) : 0;
}

std::optional<Map> ToMap(const Napi::CallbackInfo& info, std::size_t first) {
  const auto slots = ToSpan<const std::uint32_t>(info[first], napi_uint32_array);
  const auto count = ToInteger(info[first + 1], 1, kAbsent);
  const auto entries = ToSpan<const std::uint8_t>(info[first + 2], napi_uint8_array);
  const auto samples = ToSpan<const std::uint8_t>(info[first + 3], napi_uint8_array);
  const auto stride_log2 = ToInteger(info[first + 4], 0, 30);
  const auto gaps = ToSpan<const std::uint32_t>(info[first + 5], napi_uint32_array);
  if (!slots || !count || !entries || !samples || !stride_log2 || !gaps) return std::nullopt;
  if (slots->size == 0 || entries->size > kAbsent) return std::nullopt;
  return Map{*slots, *count, *entries, *samples, *stride_log2, *gaps};
}

Napi::Value LocateEntries(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto keys = ToSpan<const std::uint8_t>(info[0], napi_uint8_array);
  const auto ends = ToSpan<const std::uint32_t>(info[1], napi_uint32_array);
  const auto count = ToInteger(info[2], 0, ends ? ends->size : 0);
  const auto positions = ToSpan<std::uint32_t>(info[3], napi_int32_array);
  const auto offsets = ToSpan<std::uint32_t>(info[4], napi_uint32_array);
  const auto seed = ToInteger(info[5], 0, kAbsent);
  const auto map = ToMap(info, 6);
  if (!keys || !ends || !count || !positions || !offsets || !seed || !map ||
      positions->size < *count || offsets->size < *count) {
    return ThrowBadArguments(env, "locateEntries takes keys, room for their places, and a map");
  }
  // Each loop asks for what the next one reads. Until the last, `offsets` holds the hashes.
  for (std::size_t i = 0, start = 0; i < *count; i++) {
    const std::size_t end = std::clamp<std::size_t>(ends->data[i], start, keys->size);
    offsets->data[i] =
        HalfSipHash(static_cast<std::uint32_t>(*seed), {keys->data + start, end - start});
    Prefetch(map->slots.data + (offsets->data[i] & (map->slots.size - 1)));
    start = end;
  }
  const std::uint64_t mean_size = map->entries.size / map->count;
  for (std::size_t i = 0; i < *count; i++) positions->data[i] = Probe(*map, offsets->data[i]);
  for (std::size_t i = 0; i < *count; i++) {
    if (positions->data[i] != kAbsent) PrefetchEntry(*map, positions->data[i], mean_size);
  }
  for (std::size_t i = 0; i < *count; i++) {
    const std::uint32_t position = positions->data[i];
    offsets->data[i] = position == kAbsent ? 0 : WalkTo(*map, position);
  }
  return env.Undefined();
}

}  // namespace

void ExportMapEntries(Napi::Object exports) {
  exports.Set("locateEntries", Napi::Function::New<LocateEntries>(exports.Env(), "locateEntries"));
}

}  // namespace epserde
