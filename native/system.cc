#include "system.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#ifdef _WIN32
// Windows 8, which PrefetchVirtualMemory needs; uv.h may otherwise ask for less.
#ifndef _WIN32_WINNT
#define _WIN32_WINNT 0x0602
#endif
#include <uv.h>  // Includes windows.h, after the socket headers that must precede it.
#else
#include <dlfcn.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdlib>
#include <string>
#endif

namespace epserde::system {
namespace {

// The defaults of Linux, which also serve where the system states no limit.
constexpr Limits kUsualLimits{65530, std::uint64_t{1} << (sizeof(void*) == 8 ? 47U : 31U)};

void TouchPages(const volatile std::byte* data, std::size_t size) {
  constexpr std::size_t kSmallestPage = 4096;
  for (std::size_t offset = 0; offset < size + kSmallestPage - 1; offset += kSmallestPage) {
    [[maybe_unused]] const std::byte touched = data[std::min(offset, size - 1)];
  }
}

}  // namespace

#ifdef _WIN32

namespace {

MapResult LastRefusal() {
  const DWORD error = GetLastError();
  return {nullptr, error == ERROR_NOT_ENOUGH_MEMORY || error == ERROR_COMMITMENT_LIMIT};
}

}  // namespace

std::optional<File> OpenFile(const char* /*path*/, std::byte* /*head*/, std::size_t /*head_size*/) {
  return std::nullopt;
}

void CloseFile(const File& /*file*/) {}

MapResult MapFile(int descriptor, std::size_t size, const Hints& hints) {
  // The descriptor belongs to Node's C runtime, not to the one linked into this library.
  HANDLE file = uv_get_osfhandle(descriptor);
  // This value would ask for a section of the paging file.
  if (file == INVALID_HANDLE_VALUE) return {};
  HANDLE section = CreateFileMappingW(file, nullptr, PAGE_WRITECOPY, 0, 0, nullptr);
  if (section == nullptr) return LastRefusal();
  auto* data = static_cast<std::byte*>(MapViewOfFile(section, FILE_MAP_COPY, 0, 0, size));
  const MapResult result = data == nullptr ? LastRefusal() : MapResult{data};
  CloseHandle(section);
  if (data != nullptr && hints.populate) FaultIn(data, size);
  return result;
}

MapResult MapAnonymous(std::size_t size, const Hints& /*hints*/) {
  void* data = VirtualAlloc(nullptr, size, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);
  return data == nullptr ? LastRefusal() : MapResult{static_cast<std::byte*>(data)};
}

void Unmap(std::byte* data, std::size_t /*size*/, bool anonymous) {
  if (anonymous) {
    VirtualFree(data, 0, MEM_RELEASE);
  } else {
    UnmapViewOfFile(data);
  }
}

bool FaultIn(std::byte* data, std::size_t size) {
  if (size == 0) return true;
  WIN32_MEMORY_RANGE_ENTRY range{data, size};
  PrefetchVirtualMemory(GetCurrentProcess(), 1, &range, 0);
  TouchPages(data, size);
  return true;
}

bool LinkFile(int /*descriptor*/, const char* /*path*/) { return false; }

Limits ReadLimits() { return kUsualLimits; }

void* FindInProgram(const char* /*symbol*/) { return nullptr; }

void PinThisLibrary() {
  HMODULE library = nullptr;
  GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCWSTR>(&kUsualLimits), &library);
}

#else

namespace {

#ifdef MAP_NORESERVE
// Without it, a private writable mapping larger than memory is refused.
constexpr int kFileFlags = MAP_PRIVATE | MAP_NORESERVE;
#else
constexpr int kFileFlags = MAP_PRIVATE;
#endif

#ifdef __linux__
// Linux has had these since 5.14; the headers at hand may be older than the running kernel.
constexpr int kPopulateRead = 22;
constexpr int kPopulateWrite = 23;
// Linux counts private writable mappings as data.
constexpr std::array kLimitsOnBytes{RLIMIT_AS, RLIMIT_DATA};
#else
constexpr std::array kLimitsOnBytes{RLIMIT_AS};
#endif

void Populate(std::byte* data, std::size_t size, bool anonymous) {
  if (!anonymous) FaultIn(data, size);
#ifdef __linux__
  if (anonymous) madvise(data, size, kPopulateWrite);
#endif
}

// A hint that the system does not take changes nothing but speed, so failures are ignored.
void Advise(std::byte* data, std::size_t size, const Hints& hints, bool anonymous) {
#ifdef MADV_HUGEPAGE
  if (hints.huge_pages) madvise(data, size, MADV_HUGEPAGE);
#endif
  // Before the access pattern, because MADV_RANDOM turns read-ahead off.
  if (hints.populate) Populate(data, size, anonymous);
  if (hints.access == Access::kSequential) madvise(data, size, MADV_SEQUENTIAL);
  if (hints.access == Access::kRandom) madvise(data, size, MADV_RANDOM);
}

MapResult Map(int descriptor, std::size_t size, int flags, const Hints& hints) {
  void* address = mmap(nullptr, size, PROT_READ | PROT_WRITE, flags, descriptor, 0);
  if (address == MAP_FAILED) return {nullptr, errno == ENOMEM};
  auto* data = static_cast<std::byte*>(address);
  Advise(data, size, hints, descriptor < 0);
  return {data};
}

}  // namespace

std::optional<File> OpenFile(const char* path, std::byte* head, std::size_t head_size) {
  // Opening must not wait for a pipe's writer, nor make a terminal the process's own.
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-vararg)
  const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  if (descriptor < 0) return std::nullopt;
  struct stat status = {};
  if (fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0) {
    const File file{descriptor, static_cast<std::uint64_t>(status.st_size)};
    if (file.size < head_size) return file;
    if (pread(descriptor, head, head_size, 0) == static_cast<ssize_t>(head_size)) return file;
  }
  close(descriptor);
  return std::nullopt;
}

void CloseFile(const File& file) { close(file.descriptor); }

MapResult MapFile(int descriptor, std::size_t size, const Hints& hints) {
  // mmap accepts a size past the file's end, and reading there is a bus error.
  struct stat status = {};
  if (fstat(descriptor, &status) != 0 || static_cast<std::uint64_t>(status.st_size) < size) {
    return {};
  }
  return Map(descriptor, size, kFileFlags, hints);
}

MapResult MapAnonymous(std::size_t size, const Hints& hints) {
  return Map(-1, size, MAP_PRIVATE | MAP_ANON, hints);
}

void Unmap(std::byte* data, std::size_t size, bool /*anonymous*/) { munmap(data, size); }

bool FaultIn(std::byte* data, std::size_t size) {
  if (size == 0) return true;
  const auto page_size = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const std::size_t lead = reinterpret_cast<std::uintptr_t>(data) % page_size;
#ifdef __linux__
  if (madvise(data - lead, size + lead, kPopulateRead) == 0) return true;
  // EINVAL means an older kernel, and EFAULT that touching would be a bus error.
  if (errno != EINVAL) return errno != EFAULT;
#endif
  madvise(data - lead, size + lead, MADV_WILLNEED);
  TouchPages(data, size);
  return true;
}

bool LinkFile(int descriptor, const char* path) {
  const std::string entry = "/proc/self/fd/" + std::to_string(descriptor);
  return linkat(AT_FDCWD, entry.c_str(), AT_FDCWD, path, AT_SYMLINK_FOLLOW) == 0;
}

Limits ReadLimits() {
  Limits limits = kUsualLimits;
  // Not with a C++ stream, whose first use would slow every process's first open.
  // NOLINTNEXTLINE(cppcoreguidelines-pro-type-vararg)
  if (const int setting = open("/proc/sys/vm/max_map_count", O_RDONLY | O_CLOEXEC); setting >= 0) {
    std::array<char, 24> digits{};
    if (read(setting, digits.data(), digits.size() - 1) > 0) {
      limits.mappings = std::strtoull(digits.data(), nullptr, 10);
    }
    close(setting);
  }
  for (const auto resource : kLimitsOnBytes) {
    if (rlimit limit{}; getrlimit(resource, &limit) == 0) {
      limits.bytes = std::min<std::uint64_t>(limits.bytes, limit.rlim_cur);
    }
  }
  return limits;
}

void* FindInProgram(const char* symbol) { return dlsym(RTLD_DEFAULT, symbol); }

void PinThisLibrary() {
  if (Dl_info library{}; dladdr(&kUsualLimits, &library) != 0) {
    dlopen(library.dli_fname, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
  }
}

#endif

}  // namespace epserde::system
