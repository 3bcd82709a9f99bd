#include "arguments.h"

#include <napi.h>

#include <cmath>
#include <cstdint>
#include <optional>

namespace epserde {

std::optional<std::uint64_t> ToInteger(Napi::Value value, std::uint64_t min, std::uint64_t max) {
  double number = 0;
  if (napi_get_value_double(value.Env(), value, &number) != napi_ok) return std::nullopt;
  const bool fits = number >= static_cast<double>(min) && number <= static_cast<double>(max);
  if (!fits || std::trunc(number) != number) return std::nullopt;
  return static_cast<std::uint64_t>(number);
}

Napi::Value ThrowBadArguments(Napi::Env env, const char* message) {
  Napi::TypeError::New(env, message).ThrowAsJavaScriptException();
  return {};
}

}  // namespace epserde
