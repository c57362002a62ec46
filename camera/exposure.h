// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/bridge.h"

namespace sn9c::camera {

/* The controls that V4L2_CID_AUTOGAIN takes over. */
constexpr uint32_t kAutoExposed[] = { V4L2_CID_EXPOSURE, V4L2_CID_GAIN };

/* Steers the sensor's exposure and gain controls by the brightness that the bridge reports. */
class AutoExposure
{
public:
	/* Whether a sensor with these controls gives it anything to steer. */
	static bool possible(const Controls &sensor);

	explicit AutoExposure(const bridge::Capabilities &caps) : caps_(caps) {}

	/* Frames that were exposed before this moment no longer count. */
	void settingsChanged(Clock::time_point now);

	/* Returns whether it has changed the controls. */
	bool process(const bridge::FrameInfo &frame, const bridge::Mode &mode, Controls &sensor);

private:
	bool fitIntoFrame(const bridge::Mode &mode, Controls &sensor) const;
	double nextSensitivity(double luma, double sensitivity);
	void distribute(double sensitivity, const bridge::Mode &mode, Controls &sensor) const;
	void raise(uint32_t id, int limit, double sensitivity, const bridge::Mode &mode,
		   Controls &sensor) const;

	struct Measurement {
		double luma, sensitivity;
	};

	const bridge::Capabilities &caps_;
	Clock::time_point changed_;
	bool settled_ = false;
	/* From before the last step, while a correction is under way. */
	std::optional<Measurement> previous_;
};

} // namespace sn9c::camera
