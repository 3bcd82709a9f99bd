// The functions that JavaScript calls. lib/node/addon/addon.ts declares their types.
#pragma once

#include <napi.h>

namespace epserde {

Napi::Object ExportFunctions(Napi::Object exports, const char* route_name);

}  // namespace epserde
