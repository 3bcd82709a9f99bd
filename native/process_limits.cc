#include "process_limits.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "mapping.h"
#include "system.h"

namespace epserde::process_limits {
namespace {

// These are shares of the process's limits.
constexpr double kCollectFrom = 1.0 / 2;
// V8 and malloc need mappings too, and abort when they get none.
constexpr double kRefuseFrom = 3.0 / 4;
// When most buffers are still in use, a collection for each open would free nothing.
constexpr double kBetweenCollections = 1.0 / 16;

// The share of whichever limit is nearer.
double Share(std::uint64_t mappings, std::uint64_t bytes) {
  static const system::Limits limits = system::ReadLimits();
  return std::max(static_cast<double>(mappings) / static_cast<double>(limits.mappings),
                  static_cast<double>(bytes) / static_cast<double>(limits.bytes));
}

}  // namespace

bool NeedsCollection(std::size_t size) {
  // A thread can collect only its own heap.
  thread_local double requested_since_collection = 0;
  const bool due = requested_since_collection >= kBetweenCollections &&
                   Share(Mapping::LiveCount() + 1, Mapping::LiveBytes() + size) >= kCollectFrom;
  if (due) requested_since_collection = 0;
  requested_since_collection += Share(1, size);
  return due;
}

bool HasRoom() { return Share(Mapping::LiveCount(), 0) < kRefuseFrom; }

}  // namespace epserde::process_limits
