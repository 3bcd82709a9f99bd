// Checks of what JavaScript passes in. No entry point trusts its caller.
#pragma once

#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <optional>

namespace epserde {

inline constexpr std::uint64_t kMaxSafeInteger = (std::uint64_t{1} << 53U) - 1;

template <typename Item>
struct Span {
  Item* data;
  std::size_t size;
};

std::optional<std::uint64_t> ToInteger(Napi::Value value, std::uint64_t min, std::uint64_t max);

// The items of a typed array of exactly this type. A detached one is empty.
template <typename Item>
std::optional<Span<Item>> ToSpan(Napi::Value value, napi_typedarray_type wanted) {
  napi_typedarray_type type{};
  std::size_t size = 0;
  void* data = nullptr;
  const napi_status status =
      napi_get_typedarray_info(value.Env(), value, &type, &size, &data, nullptr, nullptr);
  if (status != napi_ok || type != wanted) return std::nullopt;
  return Span<Item>{static_cast<Item*>(data), size};
}

Napi::Value ThrowBadArguments(Napi::Env env, const char* message);

}  // namespace epserde
