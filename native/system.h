// The calls to the operating system, for POSIX and Windows. Those for signals are in bus_error.cc.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace epserde::system {

// lib/node/mapping/mapping.ts passes these numbers.
enum class Access : std::uint8_t { kNormal = 0, kSequential = 1, kRandom = 2 };

struct Hints {
  Access access = Access::kNormal;
  bool huge_pages = false;
  bool populate = false;
};

struct MapResult {
  // Null when the system refused.
  std::byte* data = nullptr;
  // Whether unmapping something else might change a refusal.
  bool out_of_room = false;
};

// What one process may hold.
struct Limits {
  std::uint64_t mappings;
  std::uint64_t bytes;
};

struct File {
  int descriptor;
  std::uint64_t size;
};

// Opens a regular file that is not empty, and fills `head` from it if it is that long. It gives no
// reason for a failure, and always fails on Windows.
std::optional<File> OpenFile(const char* path, std::byte* head, std::size_t head_size);
void CloseFile(const File& file);

// Maps the start of a file, private and writable. Refuses a size past the file's end.
MapResult MapFile(int descriptor, std::size_t size, const Hints& hints);
MapResult MapAnonymous(std::size_t size, const Hints& hints);
void Unmap(std::byte* data, std::size_t size, bool anonymous);

// Brings pages in by reading, since a write would copy each page of a private mapping. False if
// the system says that the file has lost some of them.
bool FaultIn(std::byte* data, std::size_t size);

// Names an open file that was made with O_TMPFILE. False where the system refuses or cannot.
bool LinkFile(int descriptor, const char* path);

Limits ReadLimits();

// A function that the running executable exports, or null.
void* FindInProgram(const char* symbol);

// Node unloads an addon when a worker ends, but V8 calls our deleters after that.
void PinThisLibrary();

}  // namespace epserde::system
