// Kernels are compiled for processors that the compiler's defaults do not assume, and are offered
// only where the running one has their instructions.
#pragma once

#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define EPSERDE_X64_KERNELS
#endif
