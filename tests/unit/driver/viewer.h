// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "tests/unit/driver/support.h"

namespace sn9c::test {

/* A program that has had its first frame. */
struct Viewer {
	Viewer(std::string_view model, const Rig::Config &config, uint32_t fourcc = V4L2_PIX_FMT_GREY,
	       Size size = { 320, 240 })
		: rig(rigFor(model, config)), client(*rig)
	{
		client.setFormat(fourcc, size);
		REQUIRE(client.start() == 0);
		REQUIRE(client.next().code == 0);
	}

	double framesPerSecond(Clock::duration duration)
	{
		const Clock::time_point start = rig->now();
		int frames = 0;
		for (; rig->now() < start + duration; frames++)
			REQUIRE(client.next().code == 0);
		return frames / std::chrono::duration<double>(rig->now() - start).count();
	}

	const camera::Statistics &counts() const { return rig->camera().statistics(); }

	std::unique_ptr<Rig> rig;
	Client client;
};

} // namespace sn9c::test
