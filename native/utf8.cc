// Converts between JavaScript's strings and UTF-8 with the copy of simdutf that is inside Node. On
// Node 20 and 22, that stores long non-ASCII text 2.5 times as fast as Buffer's methods do, and
// reads it 3.5 times as fast. Node does not promise to export it, and where it does not, these
// kernels are not offered.
#include <napi.h>

#include <cstddef>
#include <cstdint>
#include <vector>

#include "arguments.h"
#include "kernels.h"
#include "system.h"

namespace epserde {
namespace {

// The longest text of one call, in units or in bytes. kernels.ts has the same number.
constexpr std::size_t kMaxLength = 80000;

template <typename Function>
Function* Find(const char* symbol) {
  return reinterpret_cast<Function*>(system::FindInProgram(symbol));
}

// Each symbol spells out its function's parameters, so one with others is not found. A conversion
// returns the length of its output, or 0 if the input is not valid.
struct Simdutf {
  using IsAscii = bool(const char*, std::size_t);
  using ToUtf8 = std::size_t(const char16_t*, std::size_t, char*);
  using ToUtf16 = std::size_t(const char*, std::size_t, char16_t*);
  IsAscii* is_ascii = Find<IsAscii>("_ZN7simdutf14validate_asciiEPKcm");
  ToUtf8* to_utf8 = Find<ToUtf8>("_ZN7simdutf21convert_utf16_to_utf8EPKDsmPc");
  ToUtf16* to_utf16 = Find<ToUtf16>("_ZN7simdutf21convert_utf8_to_utf16EPKcmPDs");
};

const Simdutf& TheSimdutf() {
  static const Simdutf simdutf;
  return simdutf;
}

// One unit more than is allowed shows a text that is too long, and one is the terminator.
constexpr std::size_t kScratchUnits = kMaxLength + 2;

char16_t* Scratch() {
  thread_local std::vector<char16_t> units(kScratchUnits);
  return units.data();
}

// Returns the end of the bytes written, or undefined for a lone surrogate.
Napi::Value EncodeUtf8(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  char16_t* const units = Scratch();
  std::size_t count = 0;
  const napi_status status =
      napi_get_value_string_utf16(env, info[0], units, kScratchUnits, &count);
  const auto bytes = ToSpan<char>(info[1], napi_uint8_array);
  const auto start = ToInteger(info[2], 0, bytes ? bytes->size : 0);
  if (status != napi_ok || count > kMaxLength || !bytes || !start ||
      3 * count > bytes->size - *start) {
    return ThrowBadArguments(env, "encodeUtf8 takes a short string, and bytes with room for it");
  }
  const std::size_t size = TheSimdutf().to_utf8(units, count, bytes->data + *start);
  if (size == 0 && count > 0) return env.Undefined();
  return Napi::Number::New(env, static_cast<double>(*start + size));
}

// Returns undefined for bytes that are not UTF-8.
Napi::Value DecodeUtf8(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const auto bytes = ToSpan<const char>(info[0], napi_uint8_array);
  const auto start = ToInteger(info[1], 0, kMaxSafeInteger);
  const auto end = ToInteger(info[2], start.value_or(0), start.value_or(0) + kMaxLength);
  if (!bytes || !start || !end || *end > bytes->size) {
    return ThrowBadArguments(env, "decodeUtf8 takes bytes, and a short range of them");
  }
  const char* const text = bytes->data + *start;
  const std::size_t size = *end - *start;
  if (size == 0) return Napi::String::New(env, "");
  if (TheSimdutf().is_ascii(text, size)) {
    napi_value ascii = nullptr;
    napi_create_string_latin1(env, text, size, &ascii);
    return {env, ascii};
  }
  char16_t* const units = Scratch();
  const std::size_t count = TheSimdutf().to_utf16(text, size, units);
  return count > 0 ? Napi::String::New(env, units, count) : env.Undefined();
}

}  // namespace

void ExportUtf8(Napi::Object exports) {
  const auto& [is_ascii, to_utf8, to_utf16] = TheSimdutf();
  if (is_ascii == nullptr || to_utf8 == nullptr || to_utf16 == nullptr) return;
  exports.Set("encodeUtf8", Napi::Function::New<EncodeUtf8>(exports.Env(), "encodeUtf8"));
  exports.Set("decodeUtf8", Napi::Function::New<DecodeUtf8>(exports.Env(), "decodeUtf8"));
}

}  // namespace epserde
