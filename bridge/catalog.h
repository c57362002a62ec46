// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/bridge.h"
#include "usb/replay.h"

/* The way into this layer: which cameras there are, and a Bridge for one of them. */
namespace sn9c::bridge {

struct KnownCamera {
	usb::Id id;
	std::string_view bridge;
	/* The one that the sources expect; empty if they name none. */
	std::string_view sensor;
	/* False if that sensor is none that we drive. */
	bool driven;
	/* Whether a gspca driver binds to it. */
	bool inKernel;
	bool needsPatch = false;
};

const std::vector<KnownCamera> &knownCameras();
const KnownCamera *findCamera(usb::Id id);
bool isKnown(usb::Id id);

/* The computer, as its firmware's DMI tables name it. */
struct Machine {
	std::string vendor, product, version, boardVendor, board;
};

struct AttachOptions {
	/*
	 * BRIDGE+SENSOR, in place of what the USB ID and the probe say; for a camera
	 * of that bridge's family.
	 */
	std::string model;
	/* The camera was taken from a kernel driver, which gets it back unless we are sure of it. */
	bool takenFromKernel = false;
	/* The STV0672's patch: the bytes, or if there are none the file. */
	std::vector<uint8_t> patch;
	std::string patchFile;
	/* Some laptops have their camera upside down. */
	Machine machine;
};

/* Takes a known device that has been claimed. ENOTSUP if trying again will not help. */
Result<std::unique_ptr<Bridge>> attach(usb::Device &device, const AttachOptions &options);

/* EINVAL unless the text is BRIDGE+SENSOR for a pair that can be forced. */
Status checkModel(std::string_view model);
/* Whether such a model has a bridge of this camera's family. attach() passes over any other. */
bool isOfFamily(std::string_view model, usb::Id camera);

/* What a replay must know about the bridges. */
usb::Dialect dialect();

} // namespace sn9c::bridge
