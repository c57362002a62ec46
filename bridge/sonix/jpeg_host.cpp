// SPDX-License-Identifier: GPL-2.0-or-later
/* The SN9C102P, 105, 110 and 120. The values and their order are those of gspca's sonixj. */
#include "bridge/sonix/host.h"
#include "bridge/sonix_common/jpeg_quality.h"

namespace sn9c::bridge::sonix {

namespace {

constexpr uint8_t kPinsIdle = 0x70;
constexpr uint8_t kPinsMicrophone = 0x04;
/* The bridge takes the quantisers over whenever this bit changes. */
constexpr uint8_t kFormatTakeTables = 0x40;
constexpr uint8_t kFormatRaw = 0x80;

constexpr uint16_t kColourMatrix = 0x84;
/* Its parts: the row for Y, those for U and V, and Y's offset. */
constexpr std::pair<size_t, size_t> kMatrixParts[] = { { 0, 6 }, { 6, 12 }, { 18, 1 } };
constexpr uint16_t kSharpness = 0x99;
constexpr uint16_t kEdgeFilter = 0x9a;
constexpr uint16_t kUndocumentedC0 = 0xc0;
/* Left, top, right, bottom, in units of 8 pixels. */
constexpr uint16_t kBalanceWindow = 0xc6;
constexpr uint16_t kBalanceLimits = 0xca;
/* Of each of the nine metered cells, in units of 2 pixels. */
constexpr uint16_t kCellSize = 0xd2;
constexpr uint16_t kUndocumentedD4 = 0xd4;
/* Stopping the clock would also switch the button off, so we only pulse it. */
constexpr uint16_t kClockGate = 0xf1;
constexpr uint16_t kQuantisers[] = { 0x100, 0x140 };

/* The bridge takes the matrix only after so many writes and one more, going by gspca. */
constexpr int kEarlyMatrixWrites = 8;
constexpr int kFirstQuality = 70;
constexpr int kPixelsPerCellSum = 256;
constexpr int kFastClockMHz = 48;

Size cellSize(const Setup &setup)
{
	return { setup.mode.window.width / 6, setup.mode.window.height / 6 };
}

class JpegHost : public Host
{
public:
	JpegHost(Registers &registers, const JpegWiring &row, const Chip &chip, const Product &product)
		: Host(registers), row_(row), chip_(chip), product_(product)
	{}

	Result<uint8_t> reset() override;
	Status powerUp(const Setup &setup, bool forVideo) override;
	Status finishPowerUp() override { return run(row_.awake); }
	Status configure(const Setup &setup) override;
	Status startVideo(const Setup &setup) override;
	Status stopVideo() override;
	Status powerDown() override { return run(kPowerDown); }
	Status updateControls(const Setup &setup) override;
	Status updateStream(const Setup &setup) override;
	size_t headroom(const Mode &mode) const override
	{
		return mode.encoding == Encoding::Jpeg ? JpegHeader::length() : 0;
	}
	Bridge::Advice review(const Setup &setup, Frame &frame, int packetSize) override;

private:
	uint8_t withMicrophone(uint8_t pins) const
	{
		return pins | (registers_.device().description().hasAudio ? kPinsMicrophone : 0);
	}
	Status run(std::span<const Step> steps);
	Status updateLamp(bool on);
	Status upload(const JpegHeader &header);
	Status writeGains(const std::array<uint8_t, 3> &gains);
	bool runsSlowly(const Setup &setup) const;
	uint8_t runningClock(const Setup &setup) const;
	uint8_t runningSystem(const Setup &setup) const;

	const JpegWiring &row_;
	const Chip &chip_;
	const Product &product_;
	/* While JPEG is streamed. */
	std::optional<JpegQuality> quality_;
};

Result<uint8_t> JpegHost::reset()
{
	TRY(registers_.write(kClockGate, { 1 }));
	TRY(registers_.read(kChipId));
	TRY(registers_.write(kClockGate, { 0 }));
	const uint8_t id = TRY(registers_.read(kChipId));

	const uint8_t pins = withMicrophone(kPinsIdle);
	TRY(&chip_ == &kSn9c102p
		    ? registers_.write(kPins, { pins })
		    : registers_.write(kSystem,
				       { kSystemOpenDrain | kSystemLedOff | kSystemPowerDown, pins }));
	TRY(registers_.write(kClockGate, { 0 }));
	return id;
}

Status JpegHost::run(std::span<const Step> steps)
{
	for (const Step &step : steps) {
		if (step.address)
			TRY(registers_.modify(*step.address, step.clear,
					      step.address == kPins ? withMicrophone(step.set) : step.set));
		else
			registers_.device().wait(step.pause);
	}
	return {};
}

Status JpegHost::powerUp(const Setup &setup, bool forVideo)
{
	const Wiring &wiring = row_.common;
	const uint8_t serial = idleSerialControl(setup.sensor().port, wiring.serial);
	const uint8_t address = setup.sensor().port.address;

	const uint8_t system = row_.early.system | kSystemPowerDown | (forVideo ? 0 : kSystemLedOff) |
			       (wiring.invertPowerDown != (product_.extra == Extra::InvertedPowerDown)
					? kSystemInvertPowerDown
					: 0);
	const uint8_t clock = row_.early.sensorClock | (wiring.invertClock ? kSensorClockInvert : 0);

	TRY(registers_.write(kSystem, { system }));
	TRY(registers_.write(kSystem, { system, withMicrophone(wiring.pins) }));
	TRY(registers_.write(kSerialControl, { serial, address }));
	TRY(registers_.write(kSensorClock, { clock, uint8_t(setup.bus().polarities), 0, 0, 0 }));
	TRY(registers_.write(kEdgeFilter,
			     row_.tuning.strongDenoise
				     ? std::array<uint8_t, 6>{ 0x00, 0x40, 0x38, 0x30, 0x00, 0x20 }
				     : std::array<uint8_t, 6>{ 0x00, 0x40, 0x20 }));
	TRY(registers_.write(kUndocumentedD4, { 0x60, 0x00, 0x00 }));
	const auto [red, blue, green] = row_.early.gains;
	TRY(registers_.write(kUndocumented03, { 0x00, 0x1a, red, blue, green, serial, address, 0, 0, 0, 0, 0,
						0, 0x03, 0x00 }));
	return run(row_.powerUp);
}

Status JpegHost::configure(const Setup &setup)
{
	const Size window = setup.mode.window.size();
	TRY(registers_.write(kWindowSize, windowSize(setup)));
	TRY(registers_.write(kWindowStart, windowStart(setup)));
	TRY(registers_.write(kFormat, { uint8_t(setup.bus().polarities) }));
	TRY(registers_.write(kCellSize, { uint8_t(cellSize(setup).width), uint8_t(cellSize(setup).height) }));
	TRY(registers_.write(kBalanceWindow,
			     { 0, 0, uint8_t(window.width / 8), uint8_t(window.height / 8) }));
	TRY(registers_.write(kFormat, { uint8_t(setup.bus().polarities) }));
	TRY(registers_.modify(kSensorClock, 0, row_.tuning.defectFilter ? kSensorClockDefectFilter : 0));
	TRY(writeGains({}));
	TRY(registers_.write(kBlackLevel, { row_.common.blackLevel }));

	TRY(registers_.write(kGamma, gammaCurve(setup.controls, row_.tuning)));
	for (int i = 0; i < kEarlyMatrixWrites; i++)
		TRY(registers_.write(kColourMatrix, colourMatrix(setup.controls, row_.tuning)));
	TRY(registers_.write(kEdgeFilter, { row_.tuning.edgeThreshold }));
	TRY(registers_.write(kSharpness, { uint8_t(setup.controls[V4L2_CID_SHARPNESS]) }));
	TRY(registers_.write(kColourMatrix, colourMatrix(setup.controls, row_.tuning)));
	return writeGains(setup.gains());
}

/* Red, then green, then blue. */
Status JpegHost::writeGains(const std::array<uint8_t, 3> &gains)
{
	for (const int colour : { 0, 2, 1 })
		TRY(registers_.write(kWideGains + colour, { gains[colour] }));
	return {};
}

Status JpegHost::startVideo(const Setup &setup)
{
	TRY(registers_.write(kUndocumentedC0, { 0x2d, 0x2d, 0x3a, 0x05, 0x04, 0x3f }));
	for (const size_t half : { 0, 4 })
		TRY(registers_.write(kBalanceLimits + half,
				     std::span(row_.tuning.balanceLimits).subspan(half, 4)));

	const bool jpeg = setup.mode.encoding == Encoding::Jpeg;
	TRY(registers_.write(kFormat,
			     { uint8_t(formatBits(setup) | (jpeg ? kFormatTakeTables : kFormatRaw)) }));
	if (jpeg)
		TRY(upload(quality_.emplace(setup.mode.size,
					    setup.controls[V4L2_CID_JPEG_COMPRESSION_QUALITY], kFirstQuality)
				   .header()));
	TRY(registers_.write(kSensorClock, { runningClock(setup) }));
	TRY(registers_.write(kSystem, { runningSystem(setup) }));
	return updateLamp(setup.controls[V4L2_CID_ILLUMINATORS_1]);
}

/* It burns only during a stream, because the pins have other levels at rest. */
Status JpegHost::updateLamp(bool on)
{
	const std::optional<Lamp> lamp = row_.lampOf(product_);
	return lamp ? registers_.update(kPins, { on ? lamp->on : lamp->off }) : Status();
}

Status JpegHost::upload(const JpegHeader &header)
{
	for (const int table : { 0, 1 })
		TRY(registers_.write(kQuantisers[table], header.quantisers(table)));
	return registers_.write(kFormat, { uint8_t(registers_.last(kFormat) ^ kFormatTakeTables) });
}

int fastDivider(const Setup &setup)
{
	return kFastClockMHz / setup.bus().clockMHz * setup.clockDivider;
}

bool JpegHost::runsSlowly(const Setup &setup) const
{
	const bool scaling = setup.mode.size != setup.mode.window.size();
	return fastDivider(setup) % 2 == 0 && (row_.slowBridge == SlowBridge::WhenItCan ||
					       (row_.slowBridge == SlowBridge::WhenScaling && scaling));
}

uint8_t JpegHost::runningClock(const Setup &setup) const
{
	return (registers_.last(kSensorClock) & ~kSensorClockDivider) |
	       fastDivider(setup) / (runsSlowly(setup) ? 2 : 1);
}

uint8_t JpegHost::runningSystem(const Setup &setup) const
{
	return (registers_.last(kSystem) & ~kSystemFastClock) | kSystemVideo |
	       (runsSlowly(setup) ? 0 : kSystemFastClock);
}

Status JpegHost::stopVideo()
{
	quality_.reset();
	if (row_.lamp && registers_.last(kPins) == row_.lamp->on)
		TRY(updateLamp(false));
	return run(row_.stopVideo);
}

Status JpegHost::updateControls(const Setup &setup)
{
	const std::array<uint8_t, 3> gains = setup.gains();
	for (size_t i = 0; i < gains.size(); i++)
		TRY(registers_.update(kWideGains + i, { gains[i] }));
	TRY(registers_.update(kGamma, gammaCurve(setup.controls, row_.tuning)));
	const auto matrix = colourMatrix(setup.controls, row_.tuning);
	for (const auto &[first, count] : kMatrixParts)
		TRY(registers_.update(kColourMatrix + first, std::span(matrix).subspan(first, count)));
	return registers_.update(kSharpness, { uint8_t(setup.controls[V4L2_CID_SHARPNESS]) });
}

Status JpegHost::updateStream(const Setup &setup)
{
	TRY(registers_.update(kWindowStart, windowStart(setup)));
	TRY(registers_.update(kSensorClock, { runningClock(setup) }));
	TRY(registers_.update(kSystem, { runningSystem(setup) }));
	TRY(updateLamp(setup.controls[V4L2_CID_ILLUMINATORS_1]));
	if (!quality_)
		return {};

	quality_->setCeiling(setup.controls[V4L2_CID_JPEG_COMPRESSION_QUALITY]);
	if (std::optional<JpegHeader> header = quality_->pending(registers_.device().busTime())) {
		TRY(upload(*header));
		quality_->uploaded(std::move(*header), registers_.device().busTime());
	}
	return {};
}

Bridge::Advice JpegHost::review(const Setup &setup, Frame &frame, int packetSize)
{
	frame.luma =
		linearLuma(setup.controls, *frame.luma * kPixelsPerCellSum / (4 * cellSize(setup).area()));
	if (quality_)
		return quality_->review(frame, packetSize);
	return frame.overflowed ? Bridge::Advice::Relieve : Bridge::Advice::None;
}

} // namespace

std::unique_ptr<Host> createHost(Registers &registers, const JpegWiring &row, const Chip &chip,
				 const Product &product)
{
	return std::make_unique<JpegHost>(registers, row, chip, product);
}

} // namespace sn9c::bridge::sonix
