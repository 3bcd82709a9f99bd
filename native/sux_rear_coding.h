// The rear coding of sux 0.10 and later, as lib/sux/rear-coded/coding.ts describes it. The data may
// come from a damaged file. A function gives nothing where anything is unusual, and lib/sux then
// does the job or throws.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "arguments.h"

namespace epserde::sux {

using Bytes = Span<const std::uint8_t>;

// Puts together the string that comes `steps` after the one at `offset`, and returns its size. It
// may write anywhere in `item`.
std::optional<std::size_t> DecodeItem(Bytes data, std::uint64_t offset, std::uint64_t steps,
                                      Span<std::uint8_t> item);

struct SortedList {
  Bytes data;
  Span<const std::uint64_t> pointers;
  std::uint64_t length;
  std::uint64_t ratio;
};

// The key's first index; or, if it is absent, -1 less the number of smaller items.
std::optional<std::int64_t> Search(const SortedList& list, Bytes key);

// A list being built. Its data has `base` bytes elsewhere, and then `size` in `data`.
struct GrowingList {
  Span<std::uint8_t> data;
  std::size_t size;
  std::uint64_t base;
  Span<std::uint64_t> pointers;
  std::uint64_t length;
  std::uint64_t ratio;
};

struct Coded {
  std::size_t size;
  bool is_sorted;
};

// `text` is the list's last string and then `count` new ones, with a NUL before each of those.
std::optional<Coded> CodeStrings(Bytes text, std::uint64_t count, GrowingList list);

}  // namespace epserde::sux
