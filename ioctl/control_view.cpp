// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/control_view.h"

#include "algorithms/exposure.h"
#include "base/algorithm.h"
#include "base/text.h"
#include "ioctl/fields.h"

namespace sn9c::ioctl {

namespace {

using camera::Entity;

struct Kind {
	uint32_t id;
	const char *name;
	v4l2_ctrl_type type = V4L2_CTRL_TYPE_INTEGER;
};

/* Standard controls have the kernel's names, from which tools derive the names that scripts use. */
constexpr Kind kKinds[] = {
	{ V4L2_CID_USER_CLASS, "User Controls", V4L2_CTRL_TYPE_CTRL_CLASS },
	{ V4L2_CID_BRIGHTNESS, "Brightness" },
	{ V4L2_CID_CONTRAST, "Contrast" },
	{ V4L2_CID_SATURATION, "Saturation" },
	{ V4L2_CID_HUE, "Hue" },
	{ V4L2_CID_AUTO_WHITE_BALANCE, "White Balance, Automatic", V4L2_CTRL_TYPE_BOOLEAN },
	{ V4L2_CID_DO_WHITE_BALANCE, "Do White Balance", V4L2_CTRL_TYPE_BUTTON },
	{ V4L2_CID_RED_BALANCE, "Red Balance" },
	{ V4L2_CID_BLUE_BALANCE, "Blue Balance" },
	{ V4L2_CID_GAMMA, "Gamma" },
	{ V4L2_CID_EXPOSURE, "Exposure" },
	{ V4L2_CID_AUTOGAIN, "Gain, Automatic", V4L2_CTRL_TYPE_BOOLEAN },
	{ V4L2_CID_GAIN, "Gain" },
	{ V4L2_CID_HFLIP, "Horizontal Flip", V4L2_CTRL_TYPE_BOOLEAN },
	{ V4L2_CID_VFLIP, "Vertical Flip", V4L2_CTRL_TYPE_BOOLEAN },
	{ V4L2_CID_POWER_LINE_FREQUENCY, "Power Line Frequency", V4L2_CTRL_TYPE_MENU },
	{ V4L2_CID_SHARPNESS, "Sharpness" },
	{ V4L2_CID_ILLUMINATORS_1, "Illuminator 1", V4L2_CTRL_TYPE_BOOLEAN },
	{ V4L2_CID_ILLUMINATORS_2, "Illuminator 2", V4L2_CTRL_TYPE_BOOLEAN },
	{ kCidGreenBalance, "Green Balance" },
	{ kCidResetLevel, "Reset Level" },
	{ kCidPixelBias, "Pixel Bias Voltage" },
	{ kCidBlackCompensation, "Black Level, Automatic", V4L2_CTRL_TYPE_BOOLEAN },
	{ kCidNoiseReduction, "Noise Reduction" },
	{ kCidRedGain, "White Balance, Red Gain" },
	{ kCidBlueGain, "White Balance, Blue Gain" },
	{ V4L2_CID_CAMERA_CLASS, "Camera Controls", V4L2_CTRL_TYPE_CTRL_CLASS },
	{ V4L2_CID_EXPOSURE_AUTO, "Auto Exposure", V4L2_CTRL_TYPE_MENU },
	{ V4L2_CID_EXPOSURE_ABSOLUTE, "Exposure Time, Absolute" },
	{ V4L2_CID_EXPOSURE_AUTO_PRIORITY, "Exposure, Dynamic Framerate", V4L2_CTRL_TYPE_BOOLEAN },
	{ V4L2_CID_FLASH_CLASS, "Flash Controls", V4L2_CTRL_TYPE_CTRL_CLASS },
	{ V4L2_CID_FLASH_LED_MODE, "LED Mode", V4L2_CTRL_TYPE_MENU },
	{ V4L2_CID_JPEG_CLASS, "JPEG Compression Controls", V4L2_CTRL_TYPE_CTRL_CLASS },
	{ V4L2_CID_JPEG_COMPRESSION_QUALITY, "Compression Quality" },
};

struct MenuItem {
	uint32_t id, index;
	const char *text;
};

/* A menu may have gaps. Webcams call their automatic exposure aperture priority, having no iris. */
constexpr MenuItem kMenuItems[] = {
	{ V4L2_CID_POWER_LINE_FREQUENCY, V4L2_CID_POWER_LINE_FREQUENCY_DISABLED, "Disabled" },
	{ V4L2_CID_POWER_LINE_FREQUENCY, V4L2_CID_POWER_LINE_FREQUENCY_50HZ, "50 Hz" },
	{ V4L2_CID_POWER_LINE_FREQUENCY, V4L2_CID_POWER_LINE_FREQUENCY_60HZ, "60 Hz" },
	{ V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL, "Manual Mode" },
	{ V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_APERTURE_PRIORITY, "Aperture Priority Mode" },
	{ V4L2_CID_FLASH_LED_MODE, V4L2_FLASH_LED_MODE_NONE, "Off" },
	{ V4L2_CID_FLASH_LED_MODE, V4L2_FLASH_LED_MODE_TORCH, "Torch" },
};

const Kind &kindOf(uint32_t id)
{
	return *findIf(kKinds, [id](const Kind &kind) { return kind.id == id; });
}

/* Of two controls with the same id, the video node shows the one that comes first here. */
std::vector<Entity> entitiesOf(NodeKind kind)
{
	switch (kind) {
	case NodeKind::Sensor:
		return { Entity::Sensor };
	case NodeKind::Bridge:
		return { Entity::Bridge };
	case NodeKind::Scaler:
		return { Entity::Scaler };
	case NodeKind::Media:
		return {};
	default:
		return { Entity::Sensor, Entity::Scaler, Entity::Bridge };
	}
}

std::string toolName(std::string_view name)
{
	std::string result;
	for (const char c : lowerCase(name)) {
		if (c != ',')
			result += c == ' ' ? '_' : c;
	}
	return result;
}

} // namespace

ControlView::ControlView(const camera::Camera &camera, NodeKind kind) : camera_(camera)
{
	for (const Entity entity : entitiesOf(kind)) {
		for (const Control &control : camera.controls(entity).all()) {
			const uint32_t heading = V4L2_CTRL_ID2CLASS(control.id) | 1;
			if (!find(heading))
				entries_.push_back({ heading, std::nullopt });
			if (!find(control.id))
				entries_.push_back({ control.id, entity });
		}
	}
	std::sort(entries_.begin(), entries_.end(),
		  [](const Entry &a, const Entry &b) { return a.id < b.id; });
}

const ControlView::Entry *ControlView::find(uint32_t id) const
{
	return findIf(entries_, [id](const Entry &entry) { return entry.id == id; });
}

v4l2_query_ext_ctrl ControlView::describe(const Entry &entry) const
{
	const Kind &kind = kindOf(entry.id);
	v4l2_query_ext_ctrl result{
		.id = entry.id, .type = kind.type, .elem_size = sizeof(int32_t), .elems = 1
	};
	setText(result.name, kind.name);
	if (!entry.entity) {
		result.flags = V4L2_CTRL_FLAG_READ_ONLY | V4L2_CTRL_FLAG_WRITE_ONLY;
		return result;
	}

	const Controls &controls = camera_.controls(*entry.entity);
	const Control &control = *controls.find(entry.id);
	result.minimum = control.minimum;
	result.maximum = control.maximum;
	result.step = control.isButton() ? 0 : 1;
	result.default_value = control.initial;

	if (kind.type == V4L2_CTRL_TYPE_INTEGER)
		result.flags |= V4L2_CTRL_FLAG_SLIDER;
	if (control.isButton())
		result.flags |= V4L2_CTRL_FLAG_WRITE_ONLY | V4L2_CTRL_FLAG_EXECUTE_ON_WRITE;
	if (contains(algorithms::kExposureSwitches, entry.id) || entry.id == V4L2_CID_AUTO_WHITE_BALANCE)
		result.flags |= V4L2_CTRL_FLAG_UPDATE;
	if (overruled(controls, entry.id))
		result.flags |= V4L2_CTRL_FLAG_INACTIVE;
	return result;
}

int ControlView::value(const Entry &entry) const
{
	return entry.entity ? camera_.controls(*entry.entity)[entry.id] : 0;
}

v4l2_event ControlView::event(const Entry &entry, uint32_t changes) const
{
	const v4l2_query_ext_ctrl control = describe(entry);
	v4l2_event result{ .type = V4L2_EVENT_CTRL, .id = entry.id };
	result.u.ctrl.changes = changes;
	result.u.ctrl.type = control.type;
	result.u.ctrl.value64 = value(entry);
	result.u.ctrl.flags = control.flags;
	result.u.ctrl.minimum = control.minimum;
	result.u.ctrl.maximum = control.maximum;
	result.u.ctrl.step = control.step;
	result.u.ctrl.default_value = control.default_value;
	return result;
}

bool overruled(const Controls &controls, uint32_t id)
{
	if (id == kCidRedGain || id == kCidBlueGain)
		return controls[V4L2_CID_AUTO_WHITE_BALANCE];
	return contains(algorithms::kAutoExposed, id) && controls[V4L2_CID_AUTOGAIN];
}

const char *menuItem(uint32_t id, uint32_t index)
{
	const MenuItem *item =
		findIf(kMenuItems, [&](const MenuItem &m) { return m.id == id && m.index == index; });
	return item ? item->text : nullptr;
}

int switchValue(uint32_t id, bool on)
{
	if (id == V4L2_CID_EXPOSURE_AUTO)
		return on ? V4L2_EXPOSURE_APERTURE_PRIORITY : V4L2_EXPOSURE_MANUAL;
	if (id == V4L2_CID_FLASH_LED_MODE)
		return on ? V4L2_FLASH_LED_MODE_TORCH : V4L2_FLASH_LED_MODE_NONE;
	return on;
}

std::optional<uint32_t> controlId(std::string_view name)
{
	const Kind *kind = findIf(kKinds, [name](const Kind &k) {
		return k.type != V4L2_CTRL_TYPE_CTRL_CLASS && toolName(k.name) == name;
	});
	return kind ? std::optional(kind->id) : std::nullopt;
}

} // namespace sn9c::ioctl
