// Buffers made through V8's own interface, which can leave a file's pages out of its count of
// external memory. When they are counted, mapping a large file sets off a full collection.
#include <napi.h>
#include <v8-array-buffer.h>
#include <v8-isolate.h>
#include <v8-primitive.h>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <utility>

#include "addon.h"
#include "collect.h"
#include "mapping.h"
#include "route.h"

namespace epserde::route {
namespace {

// Node-API's values are V8's local handles under another name.
static_assert(sizeof(napi_value) == sizeof(v8::Local<v8::ArrayBuffer>));

napi_value ToNapi(v8::Local<v8::ArrayBuffer> buffer) {
  return reinterpret_cast<napi_value>(*buffer);
}

v8::Local<v8::ArrayBuffer> ToV8(napi_value value) {
  v8::Local<v8::ArrayBuffer> buffer;
  std::memcpy(static_cast<void*>(&buffer), static_cast<const void*>(&value), sizeof buffer);
  return buffer;
}

std::shared_ptr<v8::BackingStore> CountedStore(const registry::Key& key, std::size_t size) {
  const auto release = [](void* data, std::size_t /*size*/, void* serial) {
    registry::Remove({data, reinterpret_cast<std::uintptr_t>(serial)});
  };
  return v8::ArrayBuffer::NewBackingStore(key.data, size, release,
                                          reinterpret_cast<void*>(key.serial));
}

// V8 leaves a store uncounted only if it has the empty deleter. It holds the store by this shared
// pointer, though, so the pointer's deleter learns when the last buffer over it is gone.
std::shared_ptr<v8::BackingStore> UncountedStore(const registry::Key& key, std::size_t size) {
  auto store =
      v8::ArrayBuffer::NewBackingStore(key.data, size, v8::BackingStore::EmptyDeleter, nullptr);
  return {store.release(), [key](v8::BackingStore* dropped) {
            delete dropped;
            registry::Remove(key);
          }};
}

}  // namespace

Napi::Value Wrap(Napi::Env env, const registry::Key& key, std::size_t size, bool counted) {
#ifdef V8_ENABLE_SANDBOX
  // Such a V8 aborts when it is given memory from outside its sandbox.
  registry::Remove(key);
  return env.Undefined();
#endif
  auto store = counted ? CountedStore(key, size) : UncountedStore(key, size);
  return {env, ToNapi(v8::ArrayBuffer::New(v8::Isolate::GetCurrent(), std::move(store)))};
}

bool Detach(Napi::ArrayBuffer buffer) {
  // In later versions of Node, markAsUntransferable locks a buffer with a key that nobody has.
  const v8::Local<v8::Value> no_key = v8::Undefined(v8::Isolate::GetCurrent());
  ToV8(buffer)->SetDetachKey(no_key);
  return ToV8(buffer)->Detach(no_key).FromMaybe(false);
}

void Collect(Napi::Env env, Collection collection) {
  if (collection == Collection::kBlocking) {
    // Unlike the portable way, this also waits until the collected buffers have been freed.
    v8::Isolate::GetCurrent()->LowMemoryNotification();
  } else {
    RequestCollection(env, collection);
  }
}

}  // namespace epserde::route

NAPI_MODULE_INIT() { return epserde::ExportFunctions({env, exports}, "v8"); }
