// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/cameras.h"

#include <malloc.h>

#include "app/button.h"
#include "app/kernel_nodes.h"
#include "app/probe.h"
#include "base/algorithm.h"
#include "base/file.h"
#include "base/text.h"
#include "usb/tap.h"
#include "webcam/kernel.h"

namespace sn9c::app {

namespace {

using ioctl::NodeKind;

void announce(ioctl::Device &device, bool haveCuse)
{
	const ioctl::NodeNames &names = device.names();
	const usb::Description &camera = device.camera().description();
	if (camera.onSlowPort())
		log::info("{}: this port has only full speed, so the camera is slow and lacks its largest "
			  "sizes; use a USB 2.0 port",
			  camera.port);
	log::info("{}: {} camera {} \"{}\"", camera.port, device.cardName(NodeKind::Video),
		  usb::toString(camera.id), camera.product);
	log::info("  {} is for ffmpeg, OpenCV{} and other programs that use mmap",
		  names[NodeKind::Mmap].path(), names.webcam ? "" : ", browsers");
	log::info("  {} is for {}, and for any program under sn9c-run", names[NodeKind::Video].path(),
		  haveCuse ? "v4l2-ctl, read() and USERPTR" : "read() and USERPTR");
	log::info("  {} is for media-ctl; sensor {}, bridge {}, scaler {}", names[NodeKind::Media].path(),
		  names[NodeKind::Sensor].path(), names[NodeKind::Bridge].path(),
		  names[NodeKind::Scaler].path());
}

std::vector<camera::ControlChange> currentControls(const camera::Camera &camera)
{
	std::vector<camera::ControlChange> values;
	for (const camera::Entity entity :
	     { camera::Entity::Sensor, camera::Entity::Bridge, camera::Entity::Scaler }) {
		for (const Control &control : camera.controls(entity).all()) {
			if (!control.isButton())
				values.push_back({ entity, control.id, control.value });
		}
	}
	return values;
}

std::vector<camera::ControlChange> configuredControls(const Options &options, ioctl::Device &device)
{
	const ioctl::ControlView &view = device.controls(NodeKind::Video);
	std::vector<camera::ControlChange> changes;
	for (const ControlSetting &setting : options.controls) {
		if (!matches(setting.camera, device.camera().description()))
			continue;
		const ioctl::ControlView::Entry *entry = view.find(setting.id);
		if (!entry) {
			/* A section for every camera may well name what only some of them have. */
			if (!setting.camera.empty())
				log::error("{}: the {} has no such control", setting.place,
					   device.cardName(NodeKind::Video));
			continue;
		}

		const v4l2_query_ext_ctrl range = view.describe(*entry);
		if (setting.value < range.minimum || setting.value > range.maximum)
			log::error("{}: {} is left as it is: on the {} it goes from {} to {}", setting.place,
				   range.name, device.cardName(NodeKind::Video), range.minimum,
				   range.maximum);
		else if (range.type == V4L2_CTRL_TYPE_MENU && !ioctl::menuItem(setting.id, setting.value))
			log::error("{}: {} is left as it is: its menu has no item {}; see v4l2-ctl "
				   "--list-ctrls-menus",
				   setting.place, range.name, setting.value);
		else
			changes.push_back({ *entry->entity, setting.id, setting.value });
	}
	return changes;
}

} // namespace

Cameras::~Cameras()
{
	for (Slot &slot : slots_)
		unplug(slot);
}

const Nodes *Cameras::first() const
{
	const Slot *slot = findIf(slots_, [](const Slot &candidate) { return candidate.device != nullptr; });
	return slot ? slot->nodes.get() : nullptr;
}

void Cameras::add(std::unique_ptr<usb::Device> device)
{
	const usb::Description camera = device->description();
	const Status status = serve(std::move(device));
	if (status.code() == EBUSY)
		log::info("{}: {} stays with its kernel driver; `take-over = yes` in the config file changes "
			  "that",
			  camera.port, usb::toString(camera.id));
	else if (!status)
		log::error("{}: cannot serve {}: {}", camera.port, usb::toString(camera.id),
			   status.error().reason);
}

/* The port's own slot; else a new one; else that of a camera that has left. */
Result<size_t> Cameras::findRoom(const std::string &port) const
{
	const Slot *slot = findIf(slots_, [&](const Slot &candidate) { return candidate.port == port; });
	if (!slot && slots_.size() < kMostCameras)
		return slots_.size();
	if (!slot)
		slot = findIf(slots_, [](const Slot &candidate) { return !candidate.device; });
	if (!slot)
		return fail(ENOSPC, "{} cameras are served already, which is the limit; unplug one",
			    kMostCameras);
	return slot - slots_.data();
}

Status Cameras::serve(std::unique_ptr<usb::Device> device)
{
	const std::string port = device->description().port;
	remove(port);
	const size_t index = TRY(findRoom(port));

	device = usb::tap(std::move(device), recorder_);
	std::unique_ptr<bridge::Bridge> bridge = TRY(probe(*device, options_, attach_));
	if (const auto caps = bridge->capabilities(); caps->hasButton) {
		if (const Status button = connectButton(*device, *caps); !button)
			log::debug("{}: no snapshot button: {}", port, button.error().reason);
	}

	/* If there can be no webcam node, ours keep the numbers at which applications look. */
	const Status webcamPossible = options_.webcam ? webcam::checkKernel() : Status();
	const bool withWebcam = options_.webcam && webcamPossible;

	slots_.resize(std::max(slots_.size(), index + 1));
	Slot &slot = slots_[index];
	if (slot.port != port) {
		const std::vector<int> &numbers = options_.videoNumbers;
		slot = { port, nullptr };
		slot.nodes =
			std::make_unique<Nodes>(site_, port,
						Nodes::Wishes{ index < numbers.size() ? numbers[index] : -1,
							       withWebcam ? kKernelNumbers : 0, numbers });
	}
	slot.nodes->setWebcam(withWebcam ? std::optional<std::string>("") : std::nullopt);

	slot.strand = std::make_shared<Strand>(site_.loop);
	const auto camera =
		std::make_shared<camera::Camera>(slot.strand, std::move(device), std::move(bridge));
	slot.device =
		std::make_shared<ioctl::Device>(camera, slot.nodes->names(), options_.nodeOptions(index));
	slot.strand->run([&] { restoreControls(slot); });

	if (Status shown = slot.nodes->show(slot.device); !shown) {
		/* The next camera here gets other numbers. */
		unplug(slot);
		slot = {};
		return shown;
	}
	announce(*slot.device, site_.haveCuse);

	if (!options_.webcam)
		log::info("  --webcam (`webcam = yes` in the config file) adds a node that works in every "
			  "application");
	else if (!webcamPossible)
		loseWebcam(slot, webcamPossible.error());
	else if (auto plugged = webcam::Webcam::plug(slot.device, site_.loop, [this] { news_.ring(); }))
		slot.webcam = plugged.take();
	else
		loseWebcam(slot, plugged.error());
	return {};
}

void Cameras::loseWebcam(Slot &slot, const Error &why)
{
	slot.webcam.reset();
	slot.nodes->setWebcam(std::nullopt);
	log::error("{}: no webcam node: {}", slot.port, why.reason);
}

void Cameras::followWebcams()
{
	news_.clear();
	for (Slot &slot : slots_) {
		const std::optional<Result<std::string>> news =
			slot.webcam ? slot.webcam->takeNews() : std::nullopt;
		if (!news)
			continue;
		if (!*news) {
			loseWebcam(slot, news->error());
			continue;
		}

		/* Where no udev runs, the node would be root's alone. */
		const std::string &path = **news;
		if (const Status admitted = exists("/run/udev/control") ? Status() : site_.admitGroup(path);
		    !admitted)
			log::error("{}", admitted.error().reason);
		slot.nodes->setWebcam(path);
		log::info("{}: {} is the webcam node, for every application", slot.port, path);
	}
}

bool Cameras::awaitsWebcam() const
{
	return findIf(slots_,
		      [](const Slot &slot) { return slot.webcam && slot.nodes->names().webcam == ""; });
}

void Cameras::yieldToKernel()
{
	removeHandedNodes(site_.realSysfs());
	for (const Slot &slot : slots_) {
		if (const Status moved = slot.nodes ? slot.nodes->yieldToKernel() : Status(); !moved)
			log::error("{}: a node is missing until the camera is plugged in again: {}",
				   slot.port, moved.error().reason);
	}
}

void Cameras::restoreControls(Slot &slot) const
{
	const std::string model = usb::toString(slot.device->camera().description().id) +
				  slot.device->cardName(NodeKind::Video);
	if (std::exchange(slot.model, model) != model)
		slot.controls = configuredControls(options_, *slot.device);
	if (slot.controls.empty())
		return;
	if (const Status status = slot.device->setControls(slot.controls, nullptr); !status)
		log::error("{}: cannot set the controls: {}", slot.port, status.error().reason);
}

void Cameras::remove(const std::string &port)
{
	if (Slot *slot = findIf(slots_, [&](const Slot &candidate) {
		    return candidate.port == port && candidate.device;
	    })) {
		unplug(*slot);
		/*
		 * Each thread has a heap of its own, and glibc would keep what this
		 * has freed in all of them.
		 */
		malloc_trim(0);
		log::info("{}: the camera is unplugged", port);
	}
}

/* The nodes go first, so that a kernel driver that gets the camera back finds their names free. */
void Cameras::unplug(Slot &slot)
{
	if (!slot.device)
		return;
	slot.webcam.reset();
	slot.nodes->hide();
	slot.strand->run([&] {
		slot.controls = currentControls(slot.device->camera());
		slot.device->camera().disconnect();
	});
	slot.device.reset();
	slot.strand.reset();
}

} // namespace sn9c::app
