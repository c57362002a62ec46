// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <vector>

#include "bridge/bridge.h"

/* What follows from a bridge's rules and its bus together. */
namespace sn9c::camera {

/* By how much a window may be larger than what a bridge makes of it. */
constexpr int kBridgeScales[] = { 1, 2, 4, 8 };

/* A camera starts at the largest of its sizes up to this. Larger ones cost frame rate. */
constexpr Size kLargestDefault{ 640, 480 };

/* The intervals of a mode that the widest alternate setting carries, fastest first. There may be none. */
std::vector<Interval> carriedIntervals(const bridge::Capabilities &caps, bridge::Mode mode);

/* Whether a mode is beyond a high-speed camera, at any rate, because its port has only full speed. */
bool needsFasterPort(const bridge::Capabilities &caps, const bridge::Mode &mode);

/* Those in which a window comes at a size, in the camera's order. Never empty. */
std::vector<decode::Encoding> encodingsOf(const bridge::Capabilities &caps, const Rect &window, Size size);

/* The one to decode pictures from: of those with the highest frame rate, the one with the best picture. */
decode::Encoding bestEncoding(const bridge::Capabilities &caps, const Rect &window, Size size);

} // namespace sn9c::camera
