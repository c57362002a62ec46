// SPDX-License-Identifier: GPL-2.0-or-later

/*
 * SN9C_KERNEL marks a step of a pixel loop. It differs by target, so this header has no guard.
 *
 * Under a sanitizer, inlining all steps takes GCC minutes. It takes clang as long for the emulated
 * target, where every operation is a loop over the lanes.
 */
#undef SN9C_KERNEL

#include "decode/simd.h"

#include <hwy/highway.h>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) ||                                         \
	((HWY_IS_ASAN || HWY_IS_TSAN) && HWY_TARGET == HWY_EMU128)
#define SN9C_KERNEL inline __attribute__((noinline))
#else
#define SN9C_KERNEL HWY_INLINE
#endif
