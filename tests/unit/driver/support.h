// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "tests/rig/client.h"
#include "tests/unit/support.h"

namespace sn9c::test {

/* A photograph if the reference material is there, else the test chart. It stands still. */
sim::Options stillScene();

/* That scene and these faults. It also silences the log, which would report them. */
Rig::Config withFaults(std::vector<std::string> faults);

std::unique_ptr<Rig> rigFor(std::string_view model, const Rig::Config &config = { stillScene() });

/*
 * The models for a costly test: all of them, but under a sanitizer, which repeats the test slowly, just
 * enough to have each bridge and each sensor.
 */
std::vector<sim::Model> modelsToTry();

/* One of each bridge family. */
constexpr const char *kFamilies[] = { "sn9c102+ov7630", "sn9c120+ov7660", "sn9c201+hv7131r",
				      "stv0672+vv6410" };

/* RGB24 of any of our formats; the camera's own go through libv4lconvert. */
std::vector<uint8_t> toRgb(const v4l2_pix_format &format, std::span<const uint8_t> frame);

/*
 * How a picture agrees with a part of the scene, on a coarse grid: the correlation of the brightness,
 * and the lower of those of two colour differences. Both fall far if it is mirrored or its colours swapped.
 */
struct Likeness {
	double luma, colour;
};
Likeness likeness(std::span<const uint8_t> rgb, Size size, Size array, const Rect &part);

double mean(std::span<const uint8_t> bytes);

/* Streams a few frames, and checks that the last shows the client's crop of the scene. */
void checkPicture(Rig &rig, Client &client, int frames = 4);

} // namespace sn9c::test
