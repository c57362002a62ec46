// SPDX-License-Identifier: GPL-2.0-or-later
#include "algorithms/adjust.h"

namespace sn9c::algorithms {

namespace {

/* In thousandths, like libv4l's control, whose default for the Bayer cameras this is too. */
constexpr int kNoGamma = 1000;
constexpr int kBayerGamma = 1500;

constexpr int kNeutral = 128;
constexpr Control kStandIns[] = {
	{ V4L2_CID_BRIGHTNESS, 0, 255, kNeutral },
	{ V4L2_CID_CONTRAST, 0, 255, kNeutral },
	{ V4L2_CID_SATURATION, 0, 255, kNeutral },
	{ V4L2_CID_HFLIP, 0, 1, 0 },
	{ V4L2_CID_VFLIP, 0, 1, 0 },
};

} // namespace

void Adjust::addControls(Context &context)
{
	/* A bridge that makes JPEG has applied its own curve already. */
	const bool linear = context.caps.encodings.front() != decode::Encoding::Jpeg;
	context.software.add({ V4L2_CID_GAMMA, 500, 3000, linear ? kBayerGamma : kNoGamma });

	for (const Control &control : kStandIns) {
		if (control.id == V4L2_CID_SATURATION && context.caps.monochrome())
			continue;
		if (!context.settings.sensor.find(control.id) && !context.settings.bridge.find(control.id))
			context.software.add(control);
	}
}

void Adjust::prepare(const Context &context, decode::Corrections &corrections) const
{
	const Controls &controls = context.software;
	const auto flipped = [&](uint32_t id) { return (controls[id] != 0) != context.caps.upsideDown; };
	corrections.flips = { flipped(V4L2_CID_HFLIP), flipped(V4L2_CID_VFLIP) };
	if (context.raw)
		return;

	const auto level = [&](uint32_t id) { return double(controls.find(id) ? controls[id] : kNeutral); };
	const decode::Tone missing = context.caps.rules->missingTone(context.mode, context.settings);
	decode::Tone &tone = corrections.tone;
	tone.red *= missing.red;
	tone.green *= missing.green;
	tone.blue *= missing.blue;
	tone.gamma = missing.gamma * controls[V4L2_CID_GAMMA] / kNoGamma;
	tone.brightness = missing.brightness + level(V4L2_CID_BRIGHTNESS) - kNeutral;
	tone.contrast = missing.contrast * level(V4L2_CID_CONTRAST) / kNeutral;
	tone.saturation = missing.saturation * level(V4L2_CID_SATURATION) / kNeutral;
}

} // namespace sn9c::algorithms
