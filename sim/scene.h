// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "base/geometry.h"
#include "base/result.h"
#include "sim/camera.h"

namespace sn9c::sim {

/* RGB, 8 bits a channel, as a display would show it. */
struct Picture {
	Size size;
	std::vector<uint8_t> rgb;
};

/* What simulated cameras look at. Cameras on any thread may share one. */
class Scene
{
public:
	/* A PPM or JPEG file. The error names the file, the cause and the remedy, in one line. */
	static Result<std::shared_ptr<Scene>> load(const std::string &path);
	/* A test chart with a moving element. */
	static std::shared_ptr<Scene> testChart();

	virtual ~Scene() = default;

	/*
	 * The scene stretched over a sensor's array. The same pointer comes back for as long as the picture
	 * is the same, so that a camera can keep what it has derived from it.
	 */
	virtual std::shared_ptr<const Picture> picture(Size size, Time now) const = 0;
};

} // namespace sn9c::sim
