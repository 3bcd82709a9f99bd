// Buffers made through Node-API alone, for any runtime.
//
// Finalizers wait for the event loop, so a synchronous loop of opens needs another way to unmap. A
// weak reference that has died is not proof enough: transfer() may have moved the memory to a new
// buffer first. So the buffers of the current turn are held strongly, and Collect weakens those
// still attached only for the length of a collection, during which no JavaScript runs.
#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "addon.h"
#include "collect.h"
#include "mapping.h"
#include "route.h"

namespace epserde::route {
namespace {

struct Buffer {
  // Strong during the buffer's first turn, and for good if it was detached in that turn.
  Napi::Reference<Napi::ArrayBuffer> reference;
  registry::Key key;
};

struct Turn {
  std::vector<std::uintptr_t> serials;
  bool end_is_queued = false;
};

struct State {
  // Those that await their finalizer, by the serial number of their key.
  std::unordered_map<std::uintptr_t, Buffer> buffers;
  Turn turn;
  Napi::Reference<Napi::ArrayBuffer> sentinel;
  std::uintptr_t sentinels_made = 0;
  // Bun and Deno call finalizers after this is gone, and Deno inside a collection, on any thread.
  bool tracks_buffers = true;
};

State& StateOf(Napi::Env env) { return *env.GetInstanceData<State>(); }

// Ends the strong hold on those buffers of this turn that are still attached, and lists them.
std::vector<std::uintptr_t> WeakenAttached(Napi::Env env) {
  State& state = StateOf(env);
  std::vector<std::uintptr_t> weakened;
  for (const std::uintptr_t serial : std::exchange(state.turn.serials, {})) {
    const Napi::HandleScope scope(env);
    const auto found = state.buffers.find(serial);
    if (found == state.buffers.end() || found->second.reference.Value().IsDetached()) continue;
    found->second.reference.Unref();
    weakened.push_back(serial);
  }
  return weakened;
}

// When a worker ends, Node calls the finalizer of every external buffer, even of one whose memory
// has moved to a new buffer, and from there perhaps to another thread. This keeps such memory
// mapped. It must run before Node starts on that, since Node detaches the other buffers too.
void KeepMovedMemory(Napi::Env env) {
  for (const auto& [serial, buffer] : StateOf(env).buffers) {
    const Napi::HandleScope scope(env);
    const Napi::ArrayBuffer value = buffer.reference.Value();
    if (!value.IsEmpty() && value.IsDetached()) registry::ChangeKey(buffer.key);
  }
}

// Cleanup hooks run too late for KeepMovedMemory. But Node finalizes the newest buffer first, so an
// empty one, the sentinel, is made after the others, and its finalizer makes the call. False if the
// worker is ending already.
bool ReplaceSentinel(Napi::Env env) {
  const auto on_finalize = [](napi_env ending, void* /*data*/, void* number) {
    const bool is_newest =
        reinterpret_cast<std::uintptr_t>(number) == StateOf(ending).sentinels_made;
    if (is_newest) KeepMovedMemory(ending);
  };
  State& state = StateOf(env);
  void* const number = reinterpret_cast<void*>(++state.sentinels_made);
  napi_value sentinel = nullptr;
  if (napi_create_external_arraybuffer(env, &state, 0, on_finalize, number, &sentinel) != napi_ok) {
    return false;
  }
  state.sentinel = Napi::Persistent(Napi::ArrayBuffer(env, sentinel));
  return true;
}

// A turn is a stretch of JavaScript between two visits to the event loop. This is empty work, whose
// completion shows that the event loop runs and finalizers can take over.
class TurnEnd final : public Napi::AsyncWorker {
 public:
  explicit TurnEnd(Napi::Env env) : AsyncWorker(env, "epserde.turn") {}

 private:
  void Execute() override {}
  void OnOK() override {
    WeakenAttached(Env());
    StateOf(Env()).turn = {};
    if (!ReplaceSentinel(Env())) KeepMovedMemory(Env());
  }
};

void Track(Napi::ArrayBuffer buffer, const registry::Key& key) {
  const Napi::Env env = buffer.Env();
  State& state = StateOf(env);
  state.buffers.emplace(key.serial, Buffer{Napi::Persistent(buffer), key});
  state.turn.serials.push_back(key.serial);
  if (!std::exchange(state.turn.end_is_queued, true)) (new TurnEnd(env))->Queue();
}  // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): a worker deletes itself when done.

void FinalizeUntracked(napi_env /*env*/, void* data, void* serial) {
  registry::Remove({data, reinterpret_cast<std::uintptr_t>(serial)});
}

void Finalize(napi_env env, void* data, void* serial) {
  StateOf(env).buffers.erase(reinterpret_cast<std::uintptr_t>(serial));
  FinalizeUntracked(env, data, serial);
}

bool IsBunOrDeno(Napi::Env env) {
  const Napi::Value process = env.Global().Get("process");
  if (!process.IsObject()) return false;
  const Napi::Value versions = process.As<Napi::Object>().Get("versions");
  if (!versions.IsObject()) return false;
  return versions.As<Napi::Object>().Has("bun") || versions.As<Napi::Object>().Has("deno");
}

}  // namespace

Napi::Value Wrap(Napi::Env env, const registry::Key& key, std::size_t size, bool /*counted*/) {
  napi_value buffer = nullptr;
  const bool tracked = StateOf(env).tracks_buffers;
  const auto finalize = tracked ? Finalize : FinalizeUntracked;
  if (napi_create_external_arraybuffer(env, key.data, size, finalize,
                                       reinterpret_cast<void*>(key.serial), &buffer) != napi_ok) {
    // Some refusals call the finalizer and some do not; some throw and some do not.
    registry::Remove(key);
    napi_value ignored = nullptr;
    napi_get_and_clear_last_exception(env, &ignored);
    return env.Undefined();
  }
  if (tracked) Track({env, buffer}, key);
  return {env, buffer};
}

bool Detach(Napi::ArrayBuffer buffer) {
  return napi_detach_arraybuffer(buffer.Env(), buffer) == napi_ok;
}

void Collect(Napi::Env env, Collection collection) {
  State& state = StateOf(env);
  const std::vector<std::uintptr_t> weakened = WeakenAttached(env);
  // The buffers of this turn are weak only during this call, and may have grown old while held.
  RequestCollection(env, weakened.empty() ? collection : Collection::kBlocking);
  for (const std::uintptr_t serial : weakened) {
    const Napi::HandleScope scope(env);
    // Another runtime may have called the finalizer already.
    const auto found = state.buffers.find(serial);
    if (found == state.buffers.end()) continue;
    if (found->second.reference.Value().IsEmpty()) {
      registry::Remove(found->second.key);
      state.buffers.erase(found);
    } else {
      found->second.reference.Ref();
      state.turn.serials.push_back(serial);
    }
  }
}

}  // namespace epserde::route

NAPI_MODULE_INIT() {
  Napi::Env(env).SetInstanceData(new epserde::route::State);
  epserde::route::StateOf(env).tracks_buffers = !epserde::route::IsBunOrDeno(env);
  return epserde::ExportFunctions({env, exports}, "napi");
}
