// The mappings of the process, and what owns them. Everything here may be called from any thread.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "bus_error.h"

namespace epserde {

// Mapped pages, unmapped on destruction.
class Mapping {
 public:
  // Anonymous memory has no file's name.
  Mapping(std::byte* data, std::size_t size, std::optional<std::string> name);
  ~Mapping();
  Mapping(const Mapping&) = delete;
  Mapping(Mapping&&) = delete;
  Mapping& operator=(const Mapping&) = delete;
  Mapping& operator=(Mapping&&) = delete;

  [[nodiscard]] std::byte* data() const { return data_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool anonymous() const { return !named_; }

  // Counts the mapping as closed by this thread until it is unmapped, which a part may put off.
  void MarkClosed() const;

  static std::uint64_t LiveCount();
  static std::uint64_t LiveBytes();

 private:
  std::byte* data_;
  std::size_t size_;
  std::optional<NamedRange> named_;
  // Each thread has one such pointer, whose use count is its tally. The registry's lock guards it.
  mutable std::shared_ptr<const void> closed_by_;
};

// Owns the mapping under each buffer. It is found by address, which is all that a buffer tells.
namespace registry {

// Two words, as a deleter's arguments are. The serial number makes a late removal harmless when the
// address has gone to another mapping.
struct Key {
  void* data;
  std::uintptr_t serial;
};

struct Entry {
  Key key{};
  std::shared_ptr<const Mapping> mapping;
};

Key Add(std::shared_ptr<const Mapping> mapping);

// Holds a mapping for a buffer over a part of it. Only Remove and ChangeKey know such a key.
Key AddPart(std::shared_ptr<const Mapping> mapping, std::size_t offset);

// Unmaps, or leaves that to the last part or prefetch. Removing again does nothing.
void Remove(const Key& key);

// Gives the entry a new key, so that the buffer's finalizer, which has the old one, cannot unmap.
void ChangeKey(const Key& key);

// The entry of exactly these bytes; its mapping is null if they are not ours.
Entry Find(const void* data, std::size_t size);

// False if no file is mapped at this address.
bool MarkClosed(const void* data);

// How many of the live mappings this thread has marked as closed.
std::size_t ClosedCount();

}  // namespace registry
}  // namespace epserde
