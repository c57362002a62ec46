// SPDX-License-Identifier: GPL-2.0-or-later
/* The SN9C101, 102 and 103. The values and their order are those of gspca's sonixb. */
#include <bit>

#include "bridge/sonix/host.h"

namespace sn9c::bridge::sonix {

namespace {

constexpr uint8_t kClockLowQuality = 0x01;
constexpr int kClockRateShift = 2;
constexpr uint8_t kFormatCompand = 0x40;
constexpr uint8_t kFormatCompress = 0x80;

constexpr uint16_t kTiming = 0x19;
constexpr uint8_t kTimingMakeSync = 0x01;
constexpr uint8_t kTimingMakePixelClock = 0x02;
constexpr uint8_t kTimingHalfPixelClock = 0x08;
constexpr int kTimingDividerShift = 4;

/* The size of the frame for which the bridge makes sync signals, and the window that it meters. */
constexpr uint16_t kSyncSize = 0x1a;
constexpr uint16_t kMeterWindow = 0x1c;
constexpr int kCoarseUnit = 32;

constexpr size_t kGammaPoints = 17;

/* What a white pixel adds to the luma sum, going by the sums that gspca aims for. */
constexpr double kSumPerWhitePixel = 0.5;

using Block = std::array<uint8_t, kGamma + kGammaPoints>;

/* Left, top, right, bottom, in coarse units inside the window. */
std::array<uint8_t, 4> meterWindow(const Setup &setup)
{
	const Size array = setup.sensor().array;
	const Size window = setup.mode.window.size();
	std::array<uint8_t, 4> edges = array == sensor::kVga ? std::array<uint8_t, 4>{ 5, 3, 15, 12 }
							     : std::array<uint8_t, 4>{ 2, 2, 9, 7 };
	if (window.covers({ edges[2] * kCoarseUnit, edges[3] * kCoarseUnit }))
		return edges;

	for (const int corner : { 0, 2 }) {
		edges[corner] = edges[corner] * window.width / array.width;
		edges[corner + 1] = edges[corner + 1] * window.height / array.height;
	}
	edges[2] = std::max<int>(edges[2], edges[0] + 1);
	edges[3] = std::max<int>(edges[3], edges[1] + 1);
	return edges;
}

class BayerHost : public Host
{
public:
	BayerHost(Registers &registers, const BayerWiring &row, const Chip &chip)
		: Host(registers), row_(row), chip_(chip)
	{}

	Result<uint8_t> reset() override
	{
		const uint8_t id = TRY(registers_.read(kChipId));
		TRY(powerDown());
		return id;
	}

	Status powerUp(const Setup &setup, bool forVideo) override;
	Status configure(const Setup &) override { return {}; }
	Status startVideo(const Setup &setup) override;
	/* The write that takes the sensor's power also ends the video. */
	Status stopVideo() override { return {}; }
	Status powerDown() override
	{
		return registers_.write(kSystem, { kSystemPowerDown | kSystemLedOff });
	}
	Status updateControls(const Setup &setup) override;
	Status updateStream(const Setup &setup) override;
	Bridge::Advice review(const Setup &setup, Frame &frame, int packetSize) override;

private:
	Block block(const Setup &setup, bool forVideo) const;
	uint8_t clockBits(const Setup &setup) const;
	uint8_t timingBits(const Setup &setup) const;
	static std::array<uint8_t, 2> nibbleGains(const Setup &setup);

	const BayerWiring &row_;
	const Chip &chip_;
	bool wasLit_ = false;
	int unsteadyFrames_ = 0;
};

uint8_t BayerHost::clockBits(const Setup &setup) const
{
	/* Rate 0 is the divider's output. 12, 24 and 48 MHz are rates 1, 2 and 3. */
	const int rate = row_.unusedDivider ? std::bit_width(unsigned(setup.bus().clockMHz / 12)) : 0;
	return kSensorClockOn | (row_.common.invertClock ? kSensorClockInvert : 0) | rate << kClockRateShift |
	       (setup.controls[V4L2_CID_JPEG_COMPRESSION_QUALITY] ? 0 : kClockLowQuality);
}

uint8_t BayerHost::timingBits(const Setup &setup) const
{
	const sensor::Bus &bus = setup.bus();
	const int divider = row_.unusedDivider.value_or(row_.bridgeMHz / bus.clockMHz * setup.clockDivider);
	return divider << kTimingDividerShift | (bus.timing & sensor::kHostSync ? kTimingMakeSync : 0) |
	       (bus.timing & sensor::kHostPixelClock ? kTimingMakePixelClock : 0) |
	       (bus.timing & sensor::kHalfPixelClock ? kTimingHalfPixelClock : 0);
}

std::array<uint8_t, 2> BayerHost::nibbleGains(const Setup &setup)
{
	const auto [red, blue, green] = setup.gains();
	return { uint8_t(blue << 4 | red), green };
}

/* Every register from 01 up. */
Block BayerHost::block(const Setup &setup, bool forVideo) const
{
	const Wiring &wiring = row_.common;
	Block values{};
	const auto put = [&](uint16_t first, std::span<const uint8_t> bytes) {
		std::copy(bytes.begin(), bytes.end(), &values[first]);
	};

	values[kSystem] = (forVideo ? kSystemVideo : kSystemLedOff) |
			  (row_.bridgeMHz == 24 ? kSystemFastClock : 0) |
			  (wiring.invertPowerDown ? kSystemInvertPowerDown : 0);
	values[kPins] = wiring.pins;
	put(kUndocumented03, row_.undocumented);
	if (chip_.hasWideGains())
		put(kWideGains, setup.gains());
	else
		put(kNibbleGains, nibbleGains(setup));
	const sensor::Port &port = setup.sensor().port;
	put(kSerialControl,
	    row_.idleSerial.value_or(std::array{ idleSerialControl(port, wiring.serial), port.address }));

	put(kWindowStart, windowStart(setup));
	values[kBlackLevel] = wiring.blackLevel;
	put(kWindowSize, windowSize(setup));
	values[kSensorClock] = clockBits(setup);
	values[kFormat] = formatBits(setup) | (row_.companded ? kFormatCompand : 0) |
			  (setup.mode.encoding == Encoding::Huffman ? kFormatCompress : 0);
	values[kTiming] = timingBits(setup);
	put(kSyncSize, setup.sensor().array == sensor::kVga ? std::array<uint8_t, 2>{ 29, 16 }
							    : std::array<uint8_t, 2>{ 20, 10 });
	put(kMeterWindow, meterWindow(setup));

	/* A straight line, so that raw frames are linear. */
	for (size_t point = 0; point < kGammaPoints; point++)
		values[kGamma + point] = std::min<size_t>(point * 16, UINT8_MAX);
	return values;
}

Status BayerHost::powerUp(const Setup &setup, bool forVideo)
{
	const Block values = block(setup, forVideo);
	TRY(registers_.write(kSystem, { values[kSystem] }));
	TRY(registers_.write(kSensorClock, { values[kSensorClock] }));
	const size_t end = chip_.hasWideGains() ? values.size() : kGamma;
	return registers_.write(kSystem, std::span(values).first(end).subspan(kSystem));
}

/* gspca and the Windows driver both write these a second time, now that the sensor runs. */
Status BayerHost::startVideo(const Setup &setup)
{
	constexpr std::pair<uint16_t, size_t> kRuns[] = { { kWindowSize, 2 },  { kFormat, 1 },
							  { kWindowStart, 1 }, { kWindowStart + 1, 1 },
							  { kSensorClock, 1 }, { kTiming, 1 },
							  { kMeterWindow, 4 }, { kSystem, 1 },
							  { kFormat, 2 } };
	const Block values = block(setup, true);
	for (const auto &[first, count] : kRuns)
		TRY(registers_.write(first, std::span(values).subspan(first, count)));

	registers_.device().wait(20ms);
	wasLit_ = false;
	unsteadyFrames_ = 0;
	return {};
}

Status BayerHost::updateControls(const Setup &setup)
{
	TRY(chip_.hasWideGains() ? registers_.update(kWideGains, setup.gains())
				 : registers_.update(kNibbleGains, nibbleGains(setup)));
	const uint8_t others = registers_.last(kSensorClock) & ~kClockLowQuality;
	return registers_.update(kSensorClock, { uint8_t(others | (clockBits(setup) & kClockLowQuality)) });
}

Status BayerHost::updateStream(const Setup &setup)
{
	TRY(registers_.update(kWindowStart, windowStart(setup)));
	return registers_.update(kTiming, { timingBits(setup) });
}

Bridge::Advice BayerHost::review(const Setup &setup, Frame &frame, int)
{
	/* The sum drops to 0 when the exposure changes in mid-frame, and that frame and the next are torn. */
	const bool lit = *frame.luma > 0;
	if (std::exchange(wasLit_, lit) && !lit)
		unsteadyFrames_ = 2;
	if (unsteadyFrames_) {
		unsteadyFrames_--;
		frame.damage = "the exposure changed in mid-frame";
	}

	const auto [left, top, right, bottom] = meterWindow(setup);
	const Size metered{ std::min(right * kCoarseUnit, setup.mode.window.width) - left * kCoarseUnit,
			    std::min(bottom * kCoarseUnit, setup.mode.window.height) - top * kCoarseUnit };
	*frame.luma /= metered.area() * kSumPerWhitePixel;
	return frame.overflowed ? Bridge::Advice::Relieve : Bridge::Advice::None;
}

} // namespace

std::unique_ptr<Host> createHost(Registers &registers, const BayerWiring &row, const Chip &chip,
				 const Product &)
{
	return std::make_unique<BayerHost>(registers, row, chip);
}

} // namespace sn9c::bridge::sonix
