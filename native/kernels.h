// Hot loops that measure faster here than in JavaScript. Each has a fallback there, which
// serves wherever the function is not exported.
#pragma once

#include <napi.h>

namespace epserde {

// crc32(bytes, before)
void ExportCrc32(Napi::Object exports);

// encodeUtf8(text, bytes, start) and decodeUtf8(bytes, start, end)
void ExportUtf8(Napi::Object exports);

// locateEntries, as lib/support/map-kernel.ts describes it
void ExportMapEntries(Napi::Object exports);

// The batches of queries in lib/support/sux-kernels.ts
void ExportSuxBatches(Napi::Object exports);

// The other functions there, which build
void ExportSuxBuilding(Napi::Object exports);

// Those of its static functions
void ExportSuxFunctions(Napi::Object exports);

}  // namespace epserde
