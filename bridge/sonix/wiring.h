// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <variant>

#include "bridge/sonix/chips.h"
#include "bridge/sonix/colour.h"
#include "bridge/sonix/sequence.h"
#include "bridge/sonix_common/serial_port.h"
#include "sensor/sensor.h"

/* What a bridge needs to know for one sensor: the rows of bayer_wiring.cpp and jpeg_wiring.cpp. */
namespace sn9c::bridge::sonix {

/* The part that all SN9C1xx need. */
struct Wiring {
	const sensor::Recipe &recipe;

	/* Where the picture starts after the sync edges. An odd error here swaps the colours. */
	int left = 0;
	int top = 0;
	uint8_t blackLevel = 0;

	bool invertClock = false;
	bool invertPowerDown = false;
	/* The general-purpose pins. */
	uint8_t pins = 0;
	SerialManner serial = {};

	/* The least of the recipe's dividers for frames wider than CIF. */
	int leastWideDivider = 0;
	/* The sensor is mounted on its head, and cannot turn its picture. */
	bool upsideDown = false;
	/* The sensor behind whose USB IDs this one is found. */
	std::string_view standsInFor = {};
};

/* The SN9C101, 102 and 103. */
struct BayerWiring {
	Wiring common;
	/* The one bridge that the row is for, if they differ. */
	std::optional<Family> only = {};

	/* The bridge's own clock, from which it divides the sensor's. */
	int bridgeMHz;
	/* If set, the sensor's clock does not pass the divider, which gets this value. */
	std::optional<int> unusedDivider = {};

	bool companded = false;
	/* For the registers 03 and 04. */
	std::array<uint8_t, 2> undocumented = {};
	/* The serial port's control and address until the first command, if they are not the sensor's own. */
	std::optional<std::array<uint8_t, 2>> idleSerial = {};
};

/* What three of a JPEG bridge's registers hold before the sensor has power, besides what Wiring says. */
struct EarlyValues {
	uint8_t system = 0;
	uint8_t sensorClock = 0;
	/* Red, blue, green. */
	std::array<uint8_t, 3> gains = {};
};

/* When a JPEG bridge gets the sensor's clock from 24 MHz rather than from 48. */
enum class SlowBridge { Never, WhenItCan, WhenScaling };

/* The general-purpose pins that switch the lamp of a camera that has one. */
struct Lamp {
	uint8_t off, on;
};

/* The SN9C102P, 105, 110 and 120. */
struct JpegWiring {
	Wiring common;
	EarlyValues early;
	/* The sensor's wake writes come after powerUp, and its stop writes after stopVideo. */
	std::span<const Step> powerUp = kUsualPowerUp;
	std::span<const Step> awake = {};
	std::span<const Step> stopVideo = kUsualStop;

	SlowBridge slowBridge = SlowBridge::Never;
	Tuning tuning;
	std::optional<Lamp> lamp = {};

	std::optional<Lamp> lampOf(const Product &product) const
	{
		return product.extra == Extra::Lamp ? lamp : std::nullopt;
	}
};

/* A bridge, and its row for one sensor. */
struct Pair {
	const Chip *chip;
	std::variant<const BayerWiring *, const JpegWiring *> row;

	const Wiring &wiring() const
	{
		return std::visit([](const auto *own) -> const Wiring & { return own->common; }, row);
	}
	const sensor::Recipe &recipe() const { return wiring().recipe; }
	const sensor::Sensor &sensor() const { return recipe().sensor; }
};

/* In the order of the probe. */
std::span<const BayerWiring> bayerWirings();
std::span<const JpegWiring> jpegWirings();
std::vector<Pair> pairsOf(const Chip &chip);

/* By the sensor's name, in any letter case. */
std::optional<Pair> findPair(const Chip &chip, std::string_view sensor);

} // namespace sn9c::bridge::sonix
