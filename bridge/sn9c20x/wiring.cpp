// SPDX-License-Identifier: GPL-2.0-or-later
/* The sensors that the SN9C201 and SN9C202 run. The values are gspca's. */
#include "bridge/sn9c20x/wiring.h"

#include "base/algorithm.h"
#include "base/text.h"
#include "sensor/hv7131r.h"
#include "sensor/mt9m001.h"
#include "sensor/mt9m112.h"
#include "sensor/mt9v011.h"
#include "sensor/mt9v111.h"
#include "sensor/mt9v112.h"
#include "sensor/ov7660.h"
#include "sensor/ov7670.h"
#include "sensor/ov9650.h"
#include "sensor/ov9655.h"
#include "sensor/soi968.h"

namespace sn9c::bridge::sn9c20x {

namespace {

using namespace sensor;
using sonix::Framing;

/* The last byte of a command that changes the exposure or the gain. Nobody knows what it does. */
constexpr uint8_t kForExposure = 0x1e;
constexpr uint8_t kForGain = 0x15;

constexpr Framing kOmniVision[] = { { omnivision::newer::kSyncExtension, 2, false, kForExposure },
				    { omnivision::kGain, 1, false, kForGain } };
constexpr sonix::SerialManner kOmniVisionManner{ .others = std::span(kOmniVision).first(1) };
constexpr Framing kMicron[] = { { micron::kExposedRows, 2, false, kForExposure },
				{ micron::kAllGains, 2, false, kForGain },
				{ micron::soc::kGlobalGain, 2, false, kForGain } };
constexpr Framing kHynix[] = { { hv7131r::kExposure, 3, true, kForExposure },
			       { hv7131r::kPreamplifier, 1, true, kForGain } };

constexpr Wiring kWirings[] = {
	{ .recipe = mt9v011::kOnSn9c201, .proof = Proof::Probe, .start = { 2, 2 }, .liveFramings = kMicron },
	{ .recipe = mt9v111::kOnSn9c201, .proof = Proof::Probe, .start = { 2, 2 }, .liveFramings = kMicron },
	{ .recipe = mt9v112::kOnSn9c201, .proof = Proof::Probe, .start = { 6, 2 }, .liveFramings = kMicron },
	{ .recipe = mt9v112::kOnSn9c201,
	  .proof = Proof::Probe,
	  .start = { 6, 2 },
	  .address = mt9v112::kOtherAddress,
	  .liveFramings = kMicron },
	{ .recipe = mt9m001::kOnSn9c201,
	  .proof = Proof::Identity,
	  .start = { 1, 1 },
	  .liveFramings = kMicron },
	{ .recipe = mt9m111::kOnSn9c201,
	  .start = { 0, 2 },
	  .reducedStart = { 0, 2 },
	  .liveFramings = kMicron },
	{ .recipe = mt9m112::kOnSn9c201,
	  .start = { 0, 2 },
	  .reducedStart = { 0, 2 },
	  .liveFramings = kMicron },
	{ .recipe = hv7131r::kOnSn9c201,
	  .start = { 0, 1 },
	  .serial = { .fast = true },
	  .liveFramings = kHynix },
	{ .recipe = ov7660::kOnSn9c201,
	  .start = { 3, 3 },
	  .flipShift = -1,
	  .serial = kOmniVisionManner,
	  .liveFramings = kOmniVision },
	{ .recipe = ov7670::kOnSn9c201,
	  .start = { 0, 1 },
	  .serial = kOmniVisionManner,
	  .liveFramings = kOmniVision },
	{ .recipe = ov9650::kOnSn9c201,
	  .proof = Proof::Identity,
	  .start = { 1, 7 },
	  .reducedStart = { 1, 7 },
	  .serial = kOmniVisionManner,
	  .liveFramings = kOmniVision },
	{ .recipe = ov9655::kOnSn9c201,
	  .start = { 1, 2 },
	  .serial = kOmniVisionManner,
	  .liveFramings = kOmniVision },
	{ .recipe = soi968::kOnSn9c201,
	  .start = { 140, 19 },
	  .reducedStart = { 60, 11 },
	  .serial = kOmniVisionManner,
	  .liveFramings = kOmniVision },
};

} // namespace

std::span<const Wiring> wirings()
{
	return kWirings;
}

const Wiring *findWiring(std::string_view sensor)
{
	return findIf(kWirings, [&](const Wiring &wiring) {
		return lowerCase(wiring.recipe.sensor.name) == lowerCase(sensor);
	});
}

} // namespace sn9c::bridge::sn9c20x
