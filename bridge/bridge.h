// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "base/controls.h"
#include "base/fit.h"
#include "base/interval.h"
#include "bridge/framer.h"
#include "decode/converter.h"
#include "usb/device.h"

namespace sn9c::bridge {

using decode::Encoding;

/* What the camera is to send: a window of the sensor, scaled to a size. */
struct Mode {
	Rect window;
	Size size;
	Encoding encoding = Encoding::Bayer;
	Interval interval;

	bool operator==(const Mode &) const = default;
};

struct Settings {
	Controls sensor;
	Controls bridge;
};

/* In bytes per millisecond: what a mode needs for an easy scene, and for a hard one. */
struct Bandwidth {
	int least;
	int wanted;
};

/* Factors for red and blue, green being 1. */
struct ColourTrim {
	double red = 1;
	double blue = 1;
};

/* From a level of 0 to 255 in a frame to the light that it stands for, on the scale of FrameInfo::luma. */
using LightCurve = std::function<double(double level)>;

/* That of a frame of the sensor's own samples. */
inline double linearLight(double level)
{
	return level / UINT8_MAX;
}

enum class Chip { Bridge, Sensor };

/* A chip's registers as the debugging interfaces see them. A count of 0 means that there is no access. */
struct RegisterSpace {
	uint32_t count = 0;
	unsigned bytes = 1;
	uint32_t first = 0;

	bool has(uint32_t address) const { return address >= first && address - first < count; }
};

/* What a camera can do with a window, a mode or its settings. None of these touches the hardware. */
class Rules
{
public:
	virtual ~Rules() = default;

	/* The nearest window that the bridge can cut, and the smallest that contains a part of the array. */
	virtual Rect fitWindow(const Rect &wanted, Rounding rounding) const = 0;
	virtual Rect windowAround(const Rect &part) const = 0;
	/* What the bridge can scale a window to, largest first. Never empty. */
	virtual std::vector<Size> outputSizes(const Rect &window) const = 0;
	/*
	 * Whether a window and one of its sizes come in an encoding; the interval does not count. The last
	 * of the camera's encodings is always to be had, and each of them at some size of the usual window.
	 */
	virtual bool canSend(const Mode &) const { return true; }

	/* The intervals at which the sensor can run in a mode, whatever the bus says; fastest first. */
	virtual std::vector<Interval> intervals(const Mode &mode) const = 0;
	virtual Bandwidth bandwidth(const Mode &mode) const = 0;
	virtual size_t largestFrame(Size size, Encoding encoding) const = 0;

	/*
	 * For automatic exposure: the light that these settings collect, as seconds of exposure times the
	 * gain. Only ratios count.
	 */
	virtual double sensitivity(const Mode &mode, const Controls &sensor) const = 0;

	/* It undoes what the controls do to levels, so that automatic exposure does not fight them. */
	virtual LightCurve lightCurve(const Mode &, const Settings &) const { return linearLight; }

	/* What the balance controls ask for and the chips do not give. It is left to software. */
	virtual ColourTrim missingBalance(const Mode &, const Settings &) const { return {}; }
	/* The same for the curve and the other picture controls, in a mode whose frames bypass them. */
	virtual decode::Tone missingTone(const Mode &, const Settings &) const { return {}; }
};

/* What a camera is and has, once its sensor is known. It stays valid after the camera is gone. */
struct Capabilities {
	const RegisterSpace &registers(Chip chip) const
	{
		return chip == Chip::Bridge ? bridgeRegisters : sensorRegisters;
	}

	bool monochrome() const { return encodings.back() == Encoding::Grey; }
	Rect defaultCrop() const { return usualWindow == Rect() ? Rect::whole(array) : usualWindow; }
	/* In the unit of Bandwidth. */
	int carriedBy(int packetSize) const { return packetSize * usb::packetsPerMs(speed); }

	std::shared_ptr<const Rules> rules;

	std::string bridgeName, sensorName;
	Size array;
	/* What a picture shows unless it is cropped or larger than this. Empty for the whole array. */
	Rect usualWindow;
	/* The sizes that are advertised, largest first. */
	std::vector<Size> sizes;
	/* The compressed one first, and the sensor's own samples last. */
	std::vector<Encoding> encodings;
	/* The packet size of each alternate setting; 0 for one that must not be used. */
	std::vector<uint16_t> packetSizes;
	/* As in usb::Description. */
	usb::Speed speed = usb::Speed::Full;
	bool onSlowPort = false;
	/* How many of the intervals that the bus carries are offered. */
	size_t mostIntervals = 0;
	Settings defaults;

	/* The FrameInfo::luma of a well-exposed picture. */
	double lumaTarget = 0;
	/* The exponent that turns the levels of a JPEG or I420 frame into light, near enough for ratios. */
	double curveGamma = 1.6;
	/* The camera takes the colour of the light out by itself. */
	bool balancesWhite = false;
	/* Its frames come turned by 180 degrees, and the chips cannot mend that. */
	bool upsideDown = false;
	/* The values of the quality control that JPEGCOMP's levels 0 and 1 stand for, if it has levels. */
	std::optional<std::array<int, 2>> qualityLevels;

	RegisterSpace bridgeRegisters, sensorRegisters;
	/* The balance controls that sysfs offers as files. */
	std::vector<uint32_t> gainFiles;
	/* Whether sysfs has the sn9c102 driver's register files and frame_header. */
	bool hasRegisterFiles = false;
	bool hasButton = false;
	/* The one-byte report that stands for a press; any, if there is none here. */
	std::optional<uint8_t> buttonCode;
};

/*
 * A camera host in soc-camera's sense, attached to its sensor. Destroying it detaches the sensor and
 * leaves the hardware in low power. It borrows the USB device.
 */
class Bridge
{
public:
	virtual ~Bridge() = default;

	virtual std::shared_ptr<const Capabilities> capabilities() const = 0;

	/*
	 * Puts the hardware into its idle state from an unknown one, as after a USB
	 * reset or a system resume.
	 */
	virtual Status resume(const Settings &settings) = 0;

	/* Powers the sensor and starts the video, on an alternate setting that it selects itself. */
	virtual Status start(const Mode &mode, const Settings &settings, int alternate) = 0;
	/* Stops the video, also after a start that failed, frees the bandwidth and powers the sensor down. */
	virtual Status suspend() = 0;

	/* Applies the settings; while streaming also the mode's window position and interval. */
	virtual Status update(const Mode &mode, const Settings &settings) = 0;

	virtual std::unique_ptr<Framer> createFramer(const Mode &mode, Framer::Receiver receiver) const = 0;

	enum class Advice {
		None,
		/* The bridge wants to adapt: call update() in the middle of the next frame. */
		Update,
		/* The frame did not fit the bus, and the bridge can do nothing about it. */
		Relieve,
	};
	/* Sees every frame before it is decoded, and completes its data. */
	virtual Advice review(Frame &frame) = 0;

	virtual Result<uint32_t> readRegister(Chip chip, uint32_t address) = 0;
	virtual Status writeRegister(Chip chip, uint32_t address, uint32_t value) = 0;
};

} // namespace sn9c::bridge
