// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/catalog.h"

#include "base/algorithm.h"
#include "bridge/cpia2/attach.h"
#include "bridge/sonix/attach.h"
#include "bridge/sonix/wiring.h"

namespace sn9c::bridge {

namespace {

/* No chip has a narrower setting, and so no frame would get through one. */
constexpr int kNarrowestSetting = 128;

} // namespace

const std::vector<KnownCamera> &knownCameras()
{
	static const std::vector<KnownCamera> kCameras = [] {
		std::vector<KnownCamera> cameras = cpia2::knownCameras();
		for (const sonix::Product &product : sonix::products())
			cameras.push_back(
				{ product.id, product.chip->name, product.sensor,
				  product.sensor.empty() || sonix::findPair(*product.chip, product.sensor),
				  product.inKernel });
		return cameras;
	}();
	return kCameras;
}

const KnownCamera *findCamera(usb::Id id)
{
	return findIf(knownCameras(), [id](const KnownCamera &camera) { return camera.id == id; });
}

bool isKnown(usb::Id id)
{
	return findCamera(id) != nullptr;
}

Result<std::unique_ptr<Bridge>> attach(usb::Device &device, const AttachOptions &options)
{
	std::unique_ptr<Bridge> bridge =
		TRY(sonix::findProduct(device.description().id) ? sonix::attach(device, options)
								: cpia2::attach(device, options));
	if (!findIf(bridge->capabilities()->packetSizes, [](int size) { return size >= kNarrowestSetting; }))
		return fail(ENOTSUP, "its descriptors show no usable video endpoint");
	return bridge;
}

} // namespace sn9c::bridge
