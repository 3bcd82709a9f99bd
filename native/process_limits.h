// Keeps dropped mappings from using up the process's number of mappings or its address space.
#pragma once

#include <cstddef>

namespace epserde::process_limits {

// Records a request for a mapping, and says whether this thread should collect first.
bool NeedsCollection(std::size_t size);

// Whether one more mapping leaves the rest of the process enough of its own.
bool HasRoom();

}  // namespace epserde::process_limits
