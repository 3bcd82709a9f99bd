#include "collect.h"

#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <string>

namespace epserde {
namespace {

// The young generation is collected when it is full, so this makes garbage until a new object dies.
void FillYoungGeneration(Napi::Env env) {
  // Larger objects are kept apart from the young generation.
  constexpr std::size_t kPieceBytes = std::size_t{32} << 10U;
  constexpr std::size_t kMostBytes = std::size_t{128} << 20U;
  Napi::ObjectReference probe;
  {
    const Napi::HandleScope scope(env);
    probe = Napi::Weak(Napi::Object::New(env));
  }
  const std::string piece(kPieceBytes, ' ');
  for (std::size_t filled = 0; filled < kMostBytes; filled += kPieceBytes) {
    const Napi::HandleScope scope(env);
    napi_value garbage = nullptr;
    const napi_status status = napi_create_string_latin1(env, piece.data(), kPieceBytes, &garbage);
    if (status != napi_ok || probe.Value().IsEmpty()) return;
  }
}

// V8 collects the whole heap when external memory rises: in the background after a modest rise, and
// at once after a huge one. A notice of memory pressure would also compact it, in one long pause.
void ReportExternalMemory(Napi::Env env, std::int64_t bytes) {
  Napi::MemoryManagement::AdjustExternalMemory(env, bytes);
  Napi::MemoryManagement::AdjustExternalMemory(env, -bytes);
}

}  // namespace

void RequestCollection(Napi::Env env, Collection collection) {
  constexpr std::int64_t kModestRise = std::int64_t{512} << 20U;
  constexpr std::int64_t kHugeRise = std::int64_t{16} << 30U;
  if (collection == Collection::kBlocking) {
    // The first may only finish a collection that began while the buffers were still reachable.
    ReportExternalMemory(env, kHugeRise);
    ReportExternalMemory(env, kHugeRise);
    return;
  }
  FillYoungGeneration(env);
  if (collection == Collection::kBackground) ReportExternalMemory(env, kModestRise);
}

}  // namespace epserde
