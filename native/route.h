// How a mapping becomes an ArrayBuffer. Each binary links one of route_v8.cc and route_napi.cc.
#pragma once

#include <napi.h>

#include <cstddef>

#include "collect.h"
#include "mapping.h"

namespace epserde::route {

// A buffer at the key's address, which removes the key when it goes; or undefined if the runtime
// refuses to make one. Without `counted`, V8 is not told of the memory, if the route can hide it.
Napi::Value Wrap(Napi::Env env, const registry::Key& key, std::size_t size, bool counted);

// Empties a buffer that came from Wrap; false if the runtime refuses.
bool Detach(Napi::ArrayBuffer buffer);

// After a blocking collection, what this thread can no longer reach has been unmapped.
void Collect(Napi::Env env, Collection collection);

}  // namespace epserde::route
