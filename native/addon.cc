#include "addon.h"

#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <utility>

#include "arguments.h"
#include "bus_error.h"
#include "collect.h"
#include "kernels.h"
#include "mapping.h"
#include "process_limits.h"
#include "route.h"
#include "system.h"

namespace epserde {
namespace {

// Reads the three arguments from `first` on.
std::optional<system::Hints> ToHints(const Napi::CallbackInfo& info, std::size_t first) {
  const auto access =
      ToInteger(info[first], 0, static_cast<std::uint64_t>(system::Access::kRandom));
  const Napi::Value huge_pages = info[first + 1];
  const Napi::Value populate = info[first + 2];
  if (!access || !huge_pages.IsBoolean() || !populate.IsBoolean()) return std::nullopt;
  return system::Hints{static_cast<system::Access>(*access), huge_pages.As<Napi::Boolean>(),
                       populate.As<Napi::Boolean>()};
}

bool IsPath(const std::string& text) {
  return !text.empty() && text.find('\0') == std::string::npos;
}

// `attempt` takes the size and asks the system. Anonymous memory has no name.
template <typename Attempt>
Napi::Value Map(Napi::Env env, std::uint64_t wanted, std::optional<std::string> name,
                Attempt attempt) {
  // On a 32-bit system, V8 aborts at a longer buffer.
  if (wanted > std::numeric_limits<std::ptrdiff_t>::max()) return env.Undefined();
  const auto size = static_cast<std::size_t>(wanted);

  const bool collected = process_limits::NeedsCollection(size);
  if (collected) route::Collect(env, Collection::kBlocking);
  if (!process_limits::HasRoom()) return env.Undefined();
  system::MapResult result = attempt(size);
  if (result.out_of_room && !collected && Mapping::LiveCount() > 0) {
    route::Collect(env, Collection::kBlocking);
    result = attempt(size);
  }
  if (result.data == nullptr) return env.Undefined();
  auto mapping = std::make_shared<const Mapping>(result.data, size, std::move(name));
  const bool counted = mapping->anonymous();
  return route::Wrap(env, registry::Add(std::move(mapping)), size, counted);
}

Napi::Value MapOpenFile(const system::File& file, Napi::String name, const system::Hints& hints) {
  HandleBusErrorsFirst();
  return Map(name.Env(), file.size, name.Utf8Value(),
             [&](std::size_t bytes) { return system::MapFile(file.descriptor, bytes, hints); });
}

Napi::Value MapFile(const Napi::CallbackInfo& info) {
  const auto descriptor = ToInteger(info[0], 0, std::numeric_limits<int>::max());
  const auto size = ToInteger(info[1], 1, kMaxSafeInteger);
  const auto hints = ToHints(info, 3);
  if (!descriptor || !size || !info[2].IsString() || !hints) {
    return ThrowBadArguments(info.Env(), "mapFile takes a descriptor, a size, a name and hints");
  }
  return MapOpenFile({static_cast<int>(*descriptor), *size}, info[2].As<Napi::String>(), *hints);
}

Napi::Value MapPath(const Napi::CallbackInfo& info) {
  const std::string path = info[0].IsString() ? info[0].As<Napi::String>().Utf8Value() : "";
  const auto head = ToSpan<std::byte>(info[1], napi_uint8_array);
  const auto hints = ToHints(info, 3);
  if (!IsPath(path) || !head || !info[2].IsString() || !hints) {
    return ThrowBadArguments(info.Env(), "mapPath takes a path, bytes to fill, a name and hints");
  }
  const auto file = system::OpenFile(path.c_str(), head->data, head->size);
  if (!file) return info.Env().Undefined();
  const Napi::Value buffer = MapOpenFile(*file, info[2].As<Napi::String>(), *hints);
  system::CloseFile(*file);
  return buffer;
}

Napi::Value MapAnonymous(const Napi::CallbackInfo& info) {
  const auto size = ToInteger(info[0], 1, kMaxSafeInteger);
  const auto hints = ToHints(info, 1);
  if (!size || !hints) {
    return ThrowBadArguments(info.Env(), "mapAnonymous takes a positive size and hints");
  }
  return Map(info.Env(), *size, std::nullopt,
             [&](std::size_t bytes) { return system::MapAnonymous(bytes, *hints); });
}

Napi::Value PartOf(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  if (!info[0].IsArrayBuffer()) return ThrowBadArguments(env, "partOf takes an ArrayBuffer");
  auto buffer = info[0].As<Napi::ArrayBuffer>();
  registry::Entry entry = registry::Find(buffer.Data(), buffer.ByteLength());
  if (!entry.mapping) return env.Undefined();
  const std::size_t size = entry.mapping->size();
  // A part at offset 0 could pass for the mapping's own buffer, and be used to unmap it.
  const auto offset = ToInteger(info[1], 1, size);
  const auto length = ToInteger(info[2], 1, size - offset.value_or(0));
  if (!offset || !length) return ThrowBadArguments(env, "partOf takes a range inside the buffer");
  return route::Wrap(env, registry::AddPart(std::move(entry.mapping), *offset), *length, false);
}

Napi::Value Unmap(const Napi::CallbackInfo& info) {
  if (!info[0].IsArrayBuffer()) return ThrowBadArguments(info.Env(), "unmap takes an ArrayBuffer");
  auto buffer = info[0].As<Napi::ArrayBuffer>();
  const registry::Entry entry = registry::Find(buffer.Data(), buffer.ByteLength());
  const bool detached = entry.mapping && route::Detach(buffer);
  if (detached) registry::Remove(entry.key);
  return Napi::Boolean::New(info.Env(), detached);
}

class Prefetcher final : public Napi::AsyncWorker {
 public:
  Prefetcher(Napi::Promise::Deferred done, std::shared_ptr<const Mapping> mapping,
             std::size_t offset, std::size_t length)
      : AsyncWorker(done.Env(), "epserde.prefetch"),
        done_(done),
        mapping_(std::move(mapping)),
        offset_(offset),
        length_(length) {}

 private:
  void Execute() override {
    is_whole_ = system::FaultIn(mapping_->data() + offset_, length_);
    // If the buffer was detached meanwhile, this unmaps, before the promise settles.
    mapping_.reset();
  }

  void OnOK() override { done_.Resolve(Napi::Boolean::New(Env(), is_whole_)); }

  Napi::Promise::Deferred done_;
  std::shared_ptr<const Mapping> mapping_;
  std::size_t offset_;
  std::size_t length_;
  bool is_whole_ = true;
};

Napi::Value Prefetch(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  if (!info[0].IsArrayBuffer()) return ThrowBadArguments(env, "prefetch takes an ArrayBuffer");
  auto buffer = info[0].As<Napi::ArrayBuffer>();
  registry::Entry entry = registry::Find(buffer.Data(), buffer.ByteLength());
  if (!entry.mapping) return env.Undefined();
  const std::size_t size = entry.mapping->size();
  const auto offset = ToInteger(info[1], 0, size);
  const auto length = ToInteger(info[2], 0, size - offset.value_or(0));
  if (!offset || !length) return ThrowBadArguments(env, "prefetch takes a range inside the buffer");
  const auto done = Napi::Promise::Deferred::New(env);
  (new Prefetcher(done, std::move(entry.mapping), *offset, *length))->Queue();
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): a queued worker deletes itself.
  return done.Promise();
}

Napi::Value Collect(const Napi::CallbackInfo& info) {
  const auto kind = ToInteger(info[0], 0, static_cast<std::uint64_t>(Collection::kBlocking));
  if (!kind) return ThrowBadArguments(info.Env(), "collect takes a kind of collection");
  route::Collect(info.Env(), static_cast<Collection>(*kind));
  return info.Env().Undefined();
}

void HandleBusErrors(const Napi::CallbackInfo& /*info*/) { HandleBusErrorsFirst(); }

Napi::Value LinkFile(const Napi::CallbackInfo& info) {
  const auto descriptor = ToInteger(info[0], 0, std::numeric_limits<int>::max());
  const auto bytes = ToSpan<const char>(info[1], napi_uint8_array);
  const std::string path = bytes ? std::string(bytes->data, bytes->data + bytes->size) : "";
  if (!descriptor || !IsPath(path)) {
    return ThrowBadArguments(info.Env(), "linkFile takes a descriptor and the bytes of a path");
  }
  const bool linked = system::LinkFile(static_cast<int>(*descriptor), path.c_str());
  return Napi::Boolean::New(info.Env(), linked);
}

Napi::Value LiveMappings(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), static_cast<double>(Mapping::LiveCount()));
}

Napi::Value MarkClosed(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  if (!info[0].IsArrayBuffer()) return ThrowBadArguments(env, "markClosed takes an ArrayBuffer");
  return Napi::Boolean::New(env, registry::MarkClosed(info[0].As<Napi::ArrayBuffer>().Data()));
}

Napi::Value ClosedMappings(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), static_cast<double>(registry::ClosedCount()));
}

}  // namespace

Napi::Object ExportFunctions(Napi::Object exports, const char* route_name) {
  system::PinThisLibrary();
  const Napi::Env env = exports.Env();
  exports.Set("route", route_name);
  exports.Set("mapFile", Napi::Function::New<MapFile>(env, "mapFile"));
  exports.Set("mapPath", Napi::Function::New<MapPath>(env, "mapPath"));
  exports.Set("mapAnonymous", Napi::Function::New<MapAnonymous>(env, "mapAnonymous"));
  exports.Set("partOf", Napi::Function::New<PartOf>(env, "partOf"));
  exports.Set("unmap", Napi::Function::New<Unmap>(env, "unmap"));
  exports.Set("prefetch", Napi::Function::New<Prefetch>(env, "prefetch"));
  exports.Set("collect", Napi::Function::New<Collect>(env, "collect"));
  exports.Set("handleBusErrors", Napi::Function::New<HandleBusErrors>(env, "handleBusErrors"));
  exports.Set("linkFile", Napi::Function::New<LinkFile>(env, "linkFile"));
  exports.Set("liveMappings", Napi::Function::New<LiveMappings>(env, "liveMappings"));
  exports.Set("markClosed", Napi::Function::New<MarkClosed>(env, "markClosed"));
  exports.Set("closedMappings", Napi::Function::New<ClosedMappings>(env, "closedMappings"));
  ExportCrc32(exports);
  ExportUtf8(exports);
  ExportMapEntries(exports);
  ExportSuxBatches(exports);
  ExportSuxBuilding(exports);
  ExportSuxFunctions(exports);
  return exports;
}

}  // namespace epserde
