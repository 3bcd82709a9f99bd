// How a mapping becomes an ArrayBuffer. Each binary links one of route_v8.cc and route_napi.cc.
#pragma once

#include <napi.h>

#include <memory>

#include "collect.h"
#include "mapping.h"

namespace epserde::route {

// A buffer that keeps the mapping alive, or undefined if the runtime refuses to make one.
Napi::Value Wrap(Napi::Env env, std::shared_ptr<const Mapping> mapping);

// Empties a buffer that came from Wrap; false if the runtime refuses.
bool Detach(Napi::ArrayBuffer buffer);

// After a blocking collection, what this thread can no longer reach has been unmapped.
void Collect(Napi::Env env, Collection collection);

}  // namespace epserde::route
