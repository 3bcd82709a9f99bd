// xxHash's own header, from the npm package xxhash-addon. That has an install script, so it is only
// a development dependency, and a build that does not find it leaves out the kernels that hash.
#pragma once

#define XXH_INLINE_ALL
#define XXH_NO_STREAM

// It lies beside node-addon-api, which is on the include path, or else beside this package.
#if __has_include(<../xxhash-addon/xxHash/xxhash.h>)
#include <../xxhash-addon/xxHash/xxhash.h>
#define EPSERDE_XXH3
#elif __has_include("../../xxhash-addon/xxHash/xxhash.h")
#include "../../xxhash-addon/xxHash/xxhash.h"
#define EPSERDE_XXH3
#endif
