// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <chrono>

namespace sn9c {

/* CLOCK_MONOTONIC, which is what V4L2 timestamps are measured in. */
using Clock = std::chrono::steady_clock;
using namespace std::chrono_literals;

} // namespace sn9c
