// Batches of queries on the succinct structures. The words may come from a damaged file. A query
// that is unusual in any way gets the answer -1, and lib/sux then answers it or throws.
#include <napi.h>

#include "kernels.h"
#include "processor.h"

#ifdef EPSERDE_X64_KERNELS

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "arguments.h"
#include "sux_words.h"

namespace epserde::sux {
namespace {

// How many queries lie between two steps of one query, so that their cache misses overlap.
constexpr std::size_t kLead = 24;

// Always inlined, like its callers, since GCC drops a call to a function that only prefetches.
[[gnu::always_inline]] inline void Prefetch(Words words, std::uint64_t index) {
  if (index < words.size) __builtin_prefetch(words.data + index);
}

// Each structure has three steps. FetchIndex asks for what a query reads first, FetchBits for what
// that leads to, and Answer gives a safe integer or kNone. All of them take any query.

struct Ranks {
  Words bits;
  Words counters;
  std::uint64_t length;
  std::uint64_t ones;
};

[[gnu::always_inline]] inline void FetchIndex(const Ranks& ranks, std::uint64_t position) {
  Prefetch(ranks.bits, position / 64);
  Prefetch(ranks.counters, position / 512 * 2);
}

void FetchBits(const Ranks& /*ranks*/, std::uint64_t /*position*/) {}

[[gnu::target("popcnt,bmi2")]] inline std::uint64_t Answer(const Ranks& ranks,
                                                           std::uint64_t position) {
  const std::uint64_t word = position / 64;
  const std::uint64_t block = word / 8 * 2;
  if (position >= ranks.length || word >= ranks.bits.size || block + 1 >= ranks.counters.size) {
    return kNone;
  }
  const std::uint64_t before_block = ranks.counters.data[block];
  // The first word has no count, and reads the top bit instead.
  const std::uint64_t counts = ranks.counters.data[block + 1] & LowMask(63);
  const std::uint64_t rank = before_block + ((counts >> (63 - 9 * (word % 8))) & 0x1ffU) +
                             CountOnes(ranks.bits.data[word] & LowMask(position % 64));
  return std::max(before_block, rank) <= std::min(position, ranks.ones) ? rank : kNone;
}

// `length` fields are known to fit in the words.
struct Fields {
  Words words;
  std::uint64_t length;
  std::uint64_t width;
};

[[gnu::always_inline]] inline void FetchIndex(const Fields& fields, std::uint64_t index) {
  Prefetch(fields.words, index * fields.width / 64);
  Prefetch(fields.words, (index + 1) * fields.width / 64);
}

void FetchBits(const Fields& /*fields*/, std::uint64_t /*index*/) {}

inline std::uint64_t Answer(const Fields& fields, std::uint64_t index) {
  if (index >= fields.length) return kNone;
  if (fields.width == 0) return 0;
  const std::uint64_t position = index * fields.width;
  // A field within one word reads that word twice, which is cheaper than a branch.
  const std::uint64_t first = fields.words.data[position / 64];
  const std::uint64_t last = fields.words.data[(position + fields.width - 1) / 64];
  const std::uint64_t shift = position % 64;
  return ((first >> shift) | (last << 1U << (63 - shift))) & LowMask(fields.width);
}

inline std::uint64_t RecordOf(const Inventory& inventory, std::uint64_t rank) {
  return (rank >> inventory.log2_per_record) * inventory.record_size;
}

inline std::uint64_t SampleOf(const Inventory& inventory, std::uint64_t rank) {
  return (rank & LowMask(inventory.log2_per_record)) >> inventory.log2_per_sample;
}

// The sampled position nearest below a rank. The tag of a wide span makes a start too large.
inline std::uint64_t Sampled(const Inventory& inventory, std::uint64_t rank) {
  if (rank >= inventory.count) return kNone;
  const std::uint64_t* record = inventory.records.data + RecordOf(inventory, rank);
  const std::uint64_t sample = SampleOf(inventory, rank);
  const std::uint64_t start = record[0];
  if (start >= inventory.length) return kNone;
  return start + ((record[1 + sample / 4] >> (sample % 4 * 16)) & 0xffffU);
}

[[gnu::always_inline]] inline void FetchIndex(const Inventory& inventory, std::uint64_t rank) {
  const std::uint64_t record = RecordOf(inventory, rank);
  Prefetch(inventory.records, record);
  Prefetch(inventory.records, record + 1 + SampleOf(inventory, rank) / 4);
}

[[gnu::always_inline]] inline void FetchBits(const Inventory& inventory, std::uint64_t rank) {
  const std::uint64_t word = Sampled(inventory, rank) / 64;
  Prefetch(inventory.bits, word);
  // The scan often goes on into the next cache line.
  Prefetch(inventory.bits, word + 2);
}

[[gnu::target("popcnt,bmi2")]] inline std::uint64_t Answer(const Inventory& inventory,
                                                           std::uint64_t rank) {
  const std::uint64_t sampled = Sampled(inventory, rank);
  if (sampled >= inventory.length) return kNone;
  const std::uint64_t end = std::min(sampled + kMaxSpan16, inventory.length);
  std::uint64_t index = sampled / 64;
  std::uint64_t word = (inventory.bits.data[index] ^ inventory.flip) & ~LowMask(sampled % 64);
  if (((word >> (sampled % 64)) & 1U) == 0) return kNone;
  std::uint64_t skip = rank & LowMask(inventory.log2_per_sample);
  while (skip >= CountOnes(word)) {
    skip -= CountOnes(word);
    if (64 * ++index >= end) return kNone;
    word = inventory.bits.data[index] ^ inventory.flip;
  }
  const std::uint64_t position = 64 * index + SelectInWord(word, skip);
  return position < end ? position : kNone;
}

struct EliasFano {
  Inventory high;
  Fields low;
  std::uint64_t bound;
};

[[gnu::always_inline]] inline void FetchIndex(const EliasFano& list, std::uint64_t index) {
  FetchIndex(list.high, index);
  FetchIndex(list.low, index);
}

[[gnu::always_inline]] inline void FetchBits(const EliasFano& list, std::uint64_t index) {
  FetchBits(list.high, index);
}

[[gnu::target("popcnt,bmi2")]] inline std::uint64_t Answer(const EliasFano& list,
                                                           std::uint64_t index) {
  const std::uint64_t position = Answer(list.high, index);
  const std::uint64_t low = Answer(list.low, index);
  if (position == kNone || low == kNone) return kNone;
  // A position below the index wraps around, and is too large too.
  const std::uint64_t bucket = position - index;
  if (bucket > list.bound >> list.low.width) return kNone;
  const std::uint64_t value = (bucket << list.low.width) | low;
  return value <= list.bound ? value : kNone;
}

// Returns the number of queries left unanswered.
template <typename Structure, typename Query>
[[gnu::target("popcnt,bmi2")]] std::size_t AnswerAll(Structure structure, Span<const Query> queries,
                                                     Span<double> answers) {
  const std::size_t size = std::min(queries.size, answers.size);
  std::size_t left = 0;
  for (std::size_t i = 0; i < size; i++) {
    if (i + 2 * kLead < size) {
      FetchIndex(structure, AsInteger(queries.data[i + 2 * kLead]));
      FetchBits(structure, AsInteger(queries.data[i + kLead]));
    }
    const std::uint64_t answer = Answer(structure, AsInteger(queries.data[i]));
    left += answer == kNone ? 1 : 0;
    answers.data[i] = static_cast<double>(static_cast<std::int64_t>(answer));
  }
  return left;
}

// The first two arguments of every batch are its queries and its answers.
template <typename Structure>
Napi::Value RunBatch(const Napi::CallbackInfo& info, const Structure& structure) {
  const auto answers = ToSpan<double>(info[1], napi_float64_array);
  if (!answers) return ThrowBadArguments(info.Env(), "answers go in a Float64Array");
  return OverNumbers(info[0],
                     [&](auto queries) { return AnswerAll(structure, queries, *answers); });
}

// Reads the three arguments from `first` on. Too few words give a vector of nothing.
std::optional<Fields> ToFields(const Napi::CallbackInfo& info, std::size_t first) {
  const auto words = ToWords(info[first]);
  const auto length = ToInteger(info[first + 1], 0, kMaxSafeInteger);
  const auto width = ToInteger(info[first + 2], 0, kMaxWidth);
  if (!words || !length || !width) return std::nullopt;
  const bool fits = *length * *width <= 64 * words->size;
  return Fields{*words, fits ? *length : 0, *width};
}

Napi::Value RankMany(const Napi::CallbackInfo& info) {
  const auto bits = ToWords(info[2]);
  const auto counters = ToWords(info[3]);
  const auto length = ToInteger(info[4], 0, kMaxSafeInteger);
  const auto ones = ToInteger(info[5], 0, kMaxSafeInteger);
  if (!bits || !counters || !length || !ones) {
    return ThrowBadArguments(info.Env(), "rankMany takes bits, counters and two counts");
  }
  return RunBatch(info, Ranks{*bits, *counters, *length, *ones});
}

Napi::Value SelectMany(const Napi::CallbackInfo& info) {
  const auto inventory = ToInventory(info, 2);
  if (!inventory) return ThrowBadArguments(info.Env(), "selectMany takes an inventory");
  return RunBatch(info, *inventory);
}

Napi::Value GetManyFields(const Napi::CallbackInfo& info) {
  const auto fields = ToFields(info, 2);
  if (!fields) return ThrowBadArguments(info.Env(), "getManyFields takes fields");
  return RunBatch(info, *fields);
}

Napi::Value GetManyEliasFano(const Napi::CallbackInfo& info) {
  const auto low = ToFields(info, 2);
  const auto bound = ToInteger(info[5], 0, kMaxSafeInteger);
  const auto high = ToInventory(info, 6);
  if (!low || !bound || !high) {
    return ThrowBadArguments(info.Env(), "getManyEliasFano takes fields, a bound and an inventory");
  }
  return RunBatch(info, EliasFano{*high, *low, *bound});
}

}  // namespace
}  // namespace epserde::sux

void epserde::ExportSuxBatches(Napi::Object exports) {
  if (!sux::HasBitInstructions()) return;
  const Napi::Env env = exports.Env();
  exports.Set("rankMany", Napi::Function::New<sux::RankMany>(env, "rankMany"));
  exports.Set("selectMany", Napi::Function::New<sux::SelectMany>(env, "selectMany"));
  exports.Set("getManyFields", Napi::Function::New<sux::GetManyFields>(env, "getManyFields"));
  exports.Set("getManyEliasFano",
              Napi::Function::New<sux::GetManyEliasFano>(env, "getManyEliasFano"));
}

#else

void epserde::ExportSuxBatches(Napi::Object /*exports*/) {}

#endif
