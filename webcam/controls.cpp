// SPDX-License-Identifier: GPL-2.0-or-later
#include "webcam/controls.h"

#include <linux/usb/video.h>
#include <poll.h>

#include "base/algorithm.h"

namespace sn9c::webcam {

namespace {

/*
 * The controls that the class has itself, which uvcvideo shows from its first moment. The others go to
 * the extension unit. So do two whose twins would not follow the video node: uvcvideo asks for no
 * default of EXPOSURE_AUTO_PRIORITY, and refuses EXPOSURE_ABSOLUTE while the exposure is automatic.
 */
constexpr struct {
	uint32_t id;
	Place place;
} kTwins[] = {
	{ V4L2_CID_EXPOSURE_AUTO, { Unit::Camera, 1, UVC_CT_AE_MODE_CONTROL, 1 } },
	{ V4L2_CID_BRIGHTNESS, { Unit::Processing, 0, UVC_PU_BRIGHTNESS_CONTROL, 2 } },
	{ V4L2_CID_CONTRAST, { Unit::Processing, 1, UVC_PU_CONTRAST_CONTROL, 2 } },
	{ V4L2_CID_SATURATION, { Unit::Processing, 3, UVC_PU_SATURATION_CONTROL, 2 } },
	{ V4L2_CID_SHARPNESS, { Unit::Processing, 4, UVC_PU_SHARPNESS_CONTROL, 2 } },
	{ V4L2_CID_GAMMA, { Unit::Processing, 5, UVC_PU_GAMMA_CONTROL, 2 } },
	{ V4L2_CID_GAIN, { Unit::Processing, 9, UVC_PU_GAIN_CONTROL, 2 } },
	{ V4L2_CID_POWER_LINE_FREQUENCY, { Unit::Processing, 10, UVC_PU_POWER_LINE_FREQUENCY_CONTROL, 1 } },
	{ V4L2_CID_AUTO_WHITE_BALANCE,
	  { Unit::Processing, 12, UVC_PU_WHITE_BALANCE_TEMPERATURE_AUTO_CONTROL, 1 } },
};

/* The class has a bit for each exposure mode. These are in the order of V4L2's menu. */
constexpr uint8_t kExposureModes[] = { 0x02, 0x01, 0x04, 0x08 };

constexpr uint8_t kControlChange = 0, kValueChange = 0;

bool isReadable(const Control &control)
{
	return !(control.range.flags & V4L2_CTRL_FLAG_WRITE_ONLY);
}

/* Some twins are signed and some are not, so only the values that both kinds share will do. */
bool fits(const v4l2_queryctrl &range, const Place &place)
{
	return range.minimum >= 0 && range.maximum < int64_t(1) << (8 * place.size - 1);
}

Bytes encode(const Control &control, int32_t value)
{
	return littleEndian(control.hasItemBits() ? control.itemBit(value) : value, control.place.size);
}

/* An item that does not exist comes out beyond the menu. */
int32_t decode(const Control &control, std::span<const uint8_t> data)
{
	const uint32_t code = fromLittleEndian(data);
	if (!control.hasItemBits())
		return int32_t(code);
	size_t value = 0;
	while (value < control.menu.size() && control.itemBit(value) != code)
		value++;
	return int32_t(value);
}

/* Of a menu with bits, it is the set of its items. */
Bytes resolution(const Control &control)
{
	if (!control.hasItemBits())
		return encode(control, control.range.step);
	uint32_t items = 0;
	for (size_t value = 0; value < control.menu.size(); value++)
		items |= control.menu[value].empty() ? 0 : control.itemBit(value);
	return littleEndian(items, control.place.size);
}

/* uvcvideo would cache a value that it does not take for one that the device updates. */
uint8_t capabilities(const Control &control)
{
	return UVC_CONTROL_CAP_SET |
	       (isReadable(control) ? UVC_CONTROL_CAP_GET | UVC_CONTROL_CAP_AUTOUPDATE : 0);
}

} // namespace

bool Control::hasItemBits() const
{
	return range.id == V4L2_CID_EXPOSURE_AUTO || (place.unit == Unit::Extension && !menu.empty());
}

uint32_t Control::itemBit(size_t value) const
{
	return range.id == V4L2_CID_EXPOSURE_AUTO ? kExposureModes[value] : 1U << value;
}

Result<Controls> Controls::create(ioctl::Device &device)
{
	Controls controls(device, TRY(Client::open(device)));
	const Client &watcher = controls.watcher_;
	/* This file is always open, and must not outrank an application that has lowered its priority. */
	TRY(watcher.call<uint32_t>(VIDIOC_S_PRIORITY, V4L2_PRIORITY_BACKGROUND));

	for (uint32_t id = 0;;) {
		const auto range =
			watcher.call(VIDIOC_QUERYCTRL, v4l2_queryctrl{ id | V4L2_CTRL_FLAG_NEXT_CTRL });
		if (!range)
			return controls;
		id = range->id;
		if (range->type != V4L2_CTRL_TYPE_CTRL_CLASS)
			TRY(controls.add(*range));
	}
}

Status Controls::add(const v4l2_queryctrl &range)
{
	Control control{ range };
	if (const auto *twin = findIf(kTwins, [&](const auto &other) { return other.id == range.id; });
	    twin && fits(range, twin->place)) {
		control.place = twin->place;
	} else {
		const uint8_t before =
			std::count_if(controls_.begin(), controls_.end(), [](const Control &other) {
				return other.place.unit == Unit::Extension;
			});
		control.place = { Unit::Extension, before, uint8_t(before + 1), sizeof(int32_t) };
	}

	for (int32_t value = 0; range.type == V4L2_CTRL_TYPE_MENU && value <= range.maximum; value++) {
		const auto item =
			watcher_.call(VIDIOC_QUERYMENU, v4l2_querymenu{ range.id, uint32_t(value) });
		control.menu.emplace_back(item ? reinterpret_cast<const char *>(item->name) : "");
	}

	TRY(watcher_.call(VIDIOC_SUBSCRIBE_EVENT, v4l2_event_subscription{ V4L2_EVENT_CTRL, range.id }));
	states_.push_back({ TRY(current(control)) });
	controls_.push_back(std::move(control));
	return {};
}

Result<size_t> Controls::find(Unit unit, uint8_t selector) const
{
	const Control *control = findIf(controls_, [&](const Control &other) {
		return other.place.unit == unit && other.place.selector == selector;
	});
	if (!control)
		return fail(EINVAL, "unit {} has no control {}", int(unit), selector);
	return control - controls_.data();
}

Result<int32_t> Controls::current(const Control &control) const
{
	if (!isReadable(control))
		return 0;
	return TRY(watcher_.call(VIDIOC_G_CTRL, v4l2_control{ control.range.id })).value;
}

Result<Bytes> Controls::get(Unit unit, uint8_t selector, uint8_t request) const
{
	const Control &control = controls_[TRY(find(unit, selector))];
	switch (request) {
	case UVC_GET_CUR:
		return encode(control, TRY(current(control)));
	case UVC_GET_MIN:
		return encode(control, control.range.minimum);
	case UVC_GET_MAX:
		return encode(control, control.range.maximum);
	case UVC_GET_DEF:
		return encode(control, control.range.default_value);
	case UVC_GET_RES:
		return resolution(control);
	case UVC_GET_LEN:
		return littleEndian(control.place.size, sizeof(uint16_t));
	case UVC_GET_INFO:
		return Bytes{ capabilities(control) };
	default:
		return fail(EINVAL, "a control has no request {:#x}", request);
	}
}

Status Controls::set(Unit unit, uint8_t selector, std::span<const uint8_t> data)
{
	const size_t index = TRY(find(unit, selector));
	const Control &control = controls_[index];
	if (data.size() != control.place.size)
		return fail(EINVAL, "the control does not have {} bytes", data.size());

	/* A file of its own has the priority that an application starts with. */
	const Client setter = TRY(Client::open(*device_));
	const v4l2_control wanted{ control.range.id, decode(control, data) };
	states_[index] = { TRY(setter.call(VIDIOC_S_CTRL, wanted)).value };
	return {};
}

void Controls::follow(const Task &notify)
{
	if (!(watcher_.poll(POLLPRI, notify) & POLLPRI))
		return;

	while (const Result<v4l2_event> event = watcher_.call(VIDIOC_DQEVENT, v4l2_event{})) {
		for (size_t i = 0; i < controls_.size(); i++) {
			/*
			 * What the host has set comes back too, and uvcvideo has sent
			 * its own event for that.
			 */
			if (controls_[i].range.id == event->id && isReadable(controls_[i]) &&
			    states_[i].value != event->u.ctrl.value)
				states_[i] = { event->u.ctrl.value, true };
		}
	}
}

Bytes Controls::nextReport()
{
	State *state = findIf(states_, [](const State &other) { return other.unreported; });
	if (!state)
		return {};
	state->unreported = false;

	const Control &control = controls_[state - states_.data()];
	Bytes packet{ UVC_STATUS_TYPE_CONTROL, uint8_t(control.place.unit), kControlChange,
		      control.place.selector, kValueChange };
	append(packet, encode(control, state->value));
	return packet;
}

void Controls::dropReports()
{
	for (State &state : states_)
		state.unreported = false;
}

} // namespace sn9c::webcam
