// Compares BroadwordSelect with a search bit by bit, and prints how many ones it has checked.
#include <cstdint>
#include <cstdio>
#include <initializer_list>

#include "../../native/broadword_select.h"

int main() {
  std::uint64_t state = 1;
  const auto random = [&] { return state = state * 0x9e3779b97f4a7c15 + 1; };
  long checked = 0;
  const auto agrees = [&](std::uint64_t word) {
    for (std::uint64_t bit = 0, rank = 0; bit < 64; bit++) {
      if ((word >> bit & 1) == 0) continue;
      if (epserde::sux::BroadwordSelect(word, rank++) != bit) return false;
      checked++;
    }
    return true;
  };
  // Every byte in every place: alone, among ones, and among random bits.
  for (std::uint64_t byte = 0; byte < 256; byte++) {
    for (int shift = 0; shift < 64; shift += 8) {
      for (const std::uint64_t rest : {std::uint64_t{0}, ~std::uint64_t{0}, random()}) {
        if (!agrees((rest & ~(std::uint64_t{255} << shift)) | byte << shift)) return 1;
      }
    }
  }
  std::printf("%ld", checked);
}
