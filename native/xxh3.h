// xxHash's own header, from the optional npm package xxhash-addon. A checkout or a nested install has
// that below this package, and other installs beside it. Without it, the kernels that hash are left out.
#pragma once

#define XXH_INLINE_ALL
#define XXH_NO_STREAM

#if __has_include("../node_modules/xxhash-addon/xxHash/xxhash.h")
#include "../node_modules/xxhash-addon/xxHash/xxhash.h"
#define EPSERDE_XXH3
#elif __has_include("../../xxhash-addon/xxHash/xxhash.h")
#include "../../xxhash-addon/xxHash/xxhash.h"
#define EPSERDE_XXH3
#endif
