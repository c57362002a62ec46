// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/probe.h"

namespace sn9c::app {

namespace {

/* A transfer may fail while a camera that has just got power settles. */
constexpr int kProbeAttempts = 3;

} // namespace

Result<std::unique_ptr<bridge::Bridge>> probe(usb::Device &device, const Options &options,
					      bridge::AttachOptions attach)
{
	if (!bridge::isKnown(device.description().id))
		return fail(ENOTSUP, "it is no camera that we know");
	Status claimed = device.claim(false);
	attach.takenFromKernel = claimed.code() == EBUSY && options.takeOver.value_or(!options.service);
	TRY(attach.takenFromKernel ? device.claim(true) : claimed);

	/* The last one wins, but one for another family displaces none. */
	const usb::Description &camera = device.description();
	for (const ForcedModel &forced : options.forcedModels) {
		if (matches(forced.camera, camera) &&
		    (attach.model.empty() || bridge::isOfFamily(forced.model, camera.id)))
			attach.model = forced.model;
	}

	for (int attempt = 1;; attempt++) {
		Result<std::unique_ptr<bridge::Bridge>> bridge = bridge::attach(device, attach);
		if (bridge || bridge.code() == ENOTSUP || bridge.code() == ENODEV ||
		    attempt == kProbeAttempts)
			return bridge;
	}
}

} // namespace sn9c::app
