// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/catalog.h"

#include "base/algorithm.h"
#include "base/log.h"
#include "bridge/cpia2/attach.h"
#include "bridge/sn9c20x/attach.h"
#include "bridge/sn9c20x/products.h"
#include "bridge/sonix/attach.h"
#include "bridge/sonix/wiring.h"

namespace sn9c::bridge {

namespace {

/* No chip has a narrower setting, and so no frame would get through one. */
constexpr int kNarrowestSetting = 128;

Result<std::unique_ptr<Bridge>> attachFamily(usb::Device &device, AttachOptions options)
{
	const usb::Description &camera = device.description();
	const bool isSn9c20x = sn9c20x::findProduct(camera.id);
	if (!isSn9c20x && !sonix::findProduct(camera.id))
		return cpia2::attach(device, options);

	if (!options.model.empty() && !isOfFamily(options.model, camera.id)) {
		log::info("{}: --force-model {} is for another family of bridges; passing it over",
			  camera.port, options.model);
		options.model.clear();
	}
	return isSn9c20x ? sn9c20x::attach(device, options) : sonix::attach(device, options);
}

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
		for (const KnownCamera &camera : sn9c20x::knownCameras())
			cameras.push_back(camera);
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
	std::unique_ptr<Bridge> bridge = TRY(attachFamily(device, options));
	if (!findIf(bridge->capabilities()->packetSizes, [](int size) { return size >= kNarrowestSetting; }))
		return fail(ENOTSUP, "its descriptors show no usable video endpoint");
	return bridge;
}

Status checkModel(std::string_view model)
{
	return sn9c20x::ownsModel(model) ? sn9c20x::checkModel(model) : sonix::checkModel(model);
}

bool isOfFamily(std::string_view model, usb::Id camera)
{
	return sn9c20x::ownsModel(model) ? bool(sn9c20x::findProduct(camera))
					 : bool(sonix::findProduct(camera));
}

/* The two families' registers have no address in common. */
usb::Dialect dialect()
{
	return { [](const usb::Setup &setup, std::span<uint8_t> data) {
			return sonix::improvise(setup, data) || sn9c20x::improvise(setup, data);
		},
		 [](const usb::Setup &setup, size_t byte) -> uint8_t {
			 return sonix::modeBits(setup, byte) | sn9c20x::modeBits(setup, byte);
		 } };
}

} // namespace sn9c::bridge
