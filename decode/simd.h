// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

/* Chooses Highway's targets, so it comes before any Highway header. */

/* SSE4 adds nothing that the kernels use, and SVE vectors cannot be members of a struct. */
#define HWY_DISABLED_TARGETS (HWY_SSE4 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

/* AVX-512 with byte permutes, which look a whole tone curve up in two steps. */
#define HWY_WANT_AVX3_DL

/*
 * The kernels view one vector as bytes and as words, which the one-lane fallback that Highway prefers under
 * GCC 12 cannot do. The tests hold the 128-bit emulation to the reference like any other target.
 */
#define HWY_BROKEN_EMU128 0

#include <bit>

namespace sn9c::decode {

static_assert(std::endian::native == std::endian::little, "the even pixel of a pair is a word's low byte");

/* The pixels in the widest vector. Scratch rows are this much longer, so that loads need no tail. */
constexpr int kMaxBlock = 64;

} // namespace sn9c::decode
