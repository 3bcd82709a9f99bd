// Finds a word's one of a given rank with ordinary arithmetic, on all eight bytes at once.
#pragma once

#include <cstdint>

namespace epserde::sux {

inline constexpr std::uint64_t kEachByte = 0x0101010101010101;

// How many bytes of `sums` are at most `rank`. All are below 128, so no subtraction borrows.
constexpr std::uint64_t CountBytesAtMost(std::uint64_t sums, std::uint64_t rank) {
  const std::uint64_t flags = ((((rank | 0x80U) * kEachByte) - sums) >> 7U) & kEachByte;
  return (flags * kEachByte) >> 56U;
}

// `rank` is below the word's number of ones.
constexpr std::uint64_t BroadwordSelect(std::uint64_t word, std::uint64_t rank) {
  std::uint64_t ones = word - ((word >> 1U) & (0x55 * kEachByte));
  ones = (ones & (0x33 * kEachByte)) + ((ones >> 2U) & (0x33 * kEachByte));
  ones = (ones + (ones >> 4U)) & (0x0f * kEachByte);
  // The product has in each byte the sum of that byte and all lower ones.
  const std::uint64_t sums = ones * kEachByte;
  const std::uint64_t shift = 8 * CountBytesAtMost(sums, rank);
  const std::uint64_t rank_in_byte = rank - (((sums << 8U) >> shift) & 0xffU);
  // The same again, with each bit of the byte that was found in a byte of its own.
  const std::uint64_t spread = (((word >> shift) & 0xffU) * kEachByte) & 0x8040201008040201;
  const std::uint64_t bits = ((spread + (0x7f * kEachByte)) >> 7U) & kEachByte;
  return shift + CountBytesAtMost(bits * kEachByte, rank_in_byte);
}

}  // namespace epserde::sux
