// When to force a garbage collection. Nothing else makes the runtime collect dropped buffers before
// the process runs out of mappings or of address space.
#pragma once

#include <cstddef>

namespace epserde::pressure {

// Records a request for a mapping, and says whether this thread should collect first.
bool CallsForCollection(std::size_t size);

// Whether one more mapping leaves the rest of the process enough of its own.
bool HasRoom();

}  // namespace epserde::pressure
