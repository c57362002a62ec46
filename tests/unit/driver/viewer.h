// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "tests/unit/driver/support.h"

namespace sn9c::test {

inline Size sizeOf(const v4l2_pix_format &format)
{
	return { int(format.width), int(format.height) };
}

/* A camera, and a program that has opened it. */
struct Session {
	explicit Session(std::string_view model, const Rig::Config &config = withFaults({}))
		: rig(rigFor(model, config)), client(*rig)
	{}

	Size size() { return sizeOf(client.format()); }
	bridge::Mode mode() const { return rig->camera().mode(); }
	const camera::Statistics &counts() const { return rig->camera().statistics(); }

	/* The camera must have just this format. */
	void start(uint32_t fourcc, Size wanted)
	{
		REQUIRE(client.setFormat(fourcc, wanted).pixelformat == fourcc);
		REQUIRE(size() == wanted);
		REQUIRE(client.start() == 0);
	}

	/* Starts a new stream, checks that it shows the scene, and leaves it running. */
	void show(uint32_t fourcc, Size wanted)
	{
		REQUIRE(client.stop() == 0);
		start(fourcc, wanted);
		checkPicture(*rig, client, 2);
	}

	/* The last of so many frames. Three are enough for a control to show. */
	std::span<const uint8_t> after(int frames)
	{
		Client::Frame frame{};
		for (int i = 0; i < frames; i++) {
			frame = client.next();
			REQUIRE(frame.code == 0);
		}
		return frame.bytes;
	}

	Likeness likenessAfter(int frames)
	{
		return likeness(toRgb(client.format(), after(frames)), size(), rig->camera().caps().array,
				client.crop());
	}

	double framesPerSecond(Clock::duration duration)
	{
		const Clock::time_point begin = rig->now();
		int frames = 0;
		for (; rig->now() < begin + duration; frames++)
			after(1);
		return frames / std::chrono::duration<double>(rig->now() - begin).count();
	}

	double brightnessAfter(Clock::duration duration)
	{
		framesPerSecond(duration);
		return mean(after(1));
	}

	std::unique_ptr<Rig> rig;
	Client client;
};

/* A program that has had its first frame. */
struct Viewer : Session {
	Viewer(std::string_view model, const Rig::Config &config, uint32_t fourcc = V4L2_PIX_FMT_GREY,
	       Size wanted = { 320, 240 })
		: Session(model, config)
	{
		start(fourcc, wanted);
		after(1);
	}
};

} // namespace sn9c::test
