#include "mapping.h"

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <unordered_map>
#include <utility>

#include "system.h"

namespace epserde {
namespace {

struct State {
  std::atomic<std::uint64_t> live_count{0};
  std::atomic<std::uint64_t> live_bytes{0};
  std::mutex mutex;
  std::uintptr_t last_serial = 0;
  std::unordered_map<const void*, registry::Entry> entries;
  // By serial number, since many parts may have one address.
  std::unordered_map<std::uintptr_t, std::shared_ptr<const Mapping>> parts;
};

State& TheState() {
  // Never destroyed: V8's threads may still free buffers while the process exits.
  // NOLINTNEXTLINE(cppcoreguidelines-avoid-non-const-global-variables)
  static auto* const state = new State;
  return *state;
}

const std::shared_ptr<const void>& ThisThread() {
  thread_local const std::shared_ptr<const void> token = std::make_shared<char>();
  return token;
}

}  // namespace

Mapping::Mapping(std::byte* data, std::size_t size, std::optional<std::string> name)
    : data_(data), size_(size) {
  if (name) named_.emplace(data, size, std::move(*name));
  TheState().live_count += 1;
  TheState().live_bytes += size_;
}

Mapping::~Mapping() {
  const bool was_anonymous = anonymous();
  // First, because another thread may be given the address as soon as it is free.
  named_.reset();
  system::Unmap(data_, size_, was_anonymous);
  TheState().live_count -= 1;
  TheState().live_bytes -= size_;
}

void Mapping::MarkClosed() const { closed_by_ = ThisThread(); }

std::uint64_t Mapping::LiveCount() { return TheState().live_count; }

std::uint64_t Mapping::LiveBytes() { return TheState().live_bytes; }

namespace registry {

Key Add(std::shared_ptr<const Mapping> mapping) {
  State& state = TheState();
  const std::scoped_lock lock(state.mutex);
  const Key key{mapping->data(), ++state.last_serial};
  state.entries.emplace(key.data, Entry{key, std::move(mapping)});
  return key;
}

Key AddPart(std::shared_ptr<const Mapping> mapping, std::size_t offset) {
  State& state = TheState();
  const std::scoped_lock lock(state.mutex);
  const Key key{mapping->data() + offset, ++state.last_serial};
  state.parts.emplace(key.serial, std::move(mapping));
  return key;
}

void Remove(const Key& key) {
  // Declared before the lock, so that the slow unmap comes after the unlock.
  std::shared_ptr<const Mapping> removed;
  State& state = TheState();
  const std::scoped_lock lock(state.mutex);
  if (auto part = state.parts.extract(key.serial)) removed = std::move(part.mapped());
  const auto found = state.entries.find(key.data);
  if (found == state.entries.end() || found->second.key.serial != key.serial) return;
  removed = std::move(found->second.mapping);
  state.entries.erase(found);
}

void ChangeKey(const Key& key) {
  State& state = TheState();
  const std::scoped_lock lock(state.mutex);
  if (auto part = state.parts.extract(key.serial)) {
    state.parts.emplace(++state.last_serial, std::move(part.mapped()));
  }
  const auto found = state.entries.find(key.data);
  if (found == state.entries.end() || found->second.key.serial != key.serial) return;
  found->second.key.serial = ++state.last_serial;
}

Entry Find(const void* data, std::size_t size) {
  State& state = TheState();
  const std::scoped_lock lock(state.mutex);
  const auto found = state.entries.find(data);
  if (found == state.entries.end() || found->second.mapping->size() != size) return {};
  return found->second;
}

bool MarkClosed(const void* data) {
  State& state = TheState();
  const std::scoped_lock lock(state.mutex);
  const auto found = state.entries.find(data);
  if (found == state.entries.end() || found->second.mapping->anonymous()) return false;
  found->second.mapping->MarkClosed();
  return true;
}

std::size_t ClosedCount() { return static_cast<std::size_t>(ThisThread().use_count() - 1); }

}  // namespace registry
}  // namespace epserde
