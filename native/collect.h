// Ways to have the runtime collect garbage, for which Node-API has no call. They only make it
// happen sooner: nothing is unsafe on a runtime that ignores them. lib/node/mapping/reclaim.ts
// decides when.
#pragma once

#include <napi.h>

#include <cstdint>

namespace epserde {

// lib/node/mapping/reclaim.ts passes these numbers.
enum class Collection : std::uint8_t {
  // Of the young generation, which takes no longer under a large heap.
  kYoung = 0,
  // Of the whole heap, in the background.
  kBackground = 1,
  // Of the whole heap, before the call returns.
  kBlocking = 2,
};

void RequestCollection(Napi::Env env, Collection collection);

}  // namespace epserde
