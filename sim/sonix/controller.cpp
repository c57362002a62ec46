// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/controller.h"

#include <algorithm>
#include <cmath>

namespace sn9c::sim::sonix {

namespace {

constexpr uint8_t kMarker[] = { 0xff, 0xff, 0x00, 0xc4, 0xc4, 0x96 };
constexpr uint8_t kFlagCompressed = 0x01;
constexpr int kCoarsenessShift = 1;
constexpr uint8_t kFlagOverflow = 0x08;
constexpr int kCounterShift = 6;

Time toTime(double seconds)
{
	return std::max<Time>(Time(std::llround(seconds * 1e6)), 1ms);
}

} // namespace

Controller::Controller(SensorType sensor, const Board &board, const Oddities &oddities)
	: oddities_(oddities), board_(board), sensor_(createSensor(sensor))
{}

std::optional<Shot> Controller::expose(const Drive &drive, Rect window, int scale, double light,
				       Time start) const
{
	if (drive.clockHz == 0 || window.size().area() == 0)
		return std::nullopt;
	const auto readout = sensor_->readout(drive);
	if (!readout)
		return std::nullopt;

	window.left += readout->left - board_.originX;
	window.top += readout->top - board_.originY;

	FrameSettings settings;
	settings.view = { window,
			  scale,
			  readout->mirrored != oddities_.upsideDown,
			  readout->upsideDown != oddities_.upsideDown,
			  board_.softness,
			  readout->monochrome };
	const bool tinted = oddities_.lamp && !readout->balanced && !readout->monochrome;
	const Rgb colour = tinted ? lampColour(*oddities_.lamp) : Rgb{ 1, 1, 1 };
	for (int c = 0; c < 3; c++)
		settings.exposure[c] =
			light * colour[c] * readout->seconds * readout->gain[c] / board_.fullExposure[c];
	settings.black = readout->offset + board_.pedestal;
	settings.missingRows = oddities_.missingRows.value_or(0);
	settings.strainCodes = oddities_.strainCodes.value_or(0);
	settings.imperfections = imperfections(*readout, scale, start);

	return Shot{ toTime(readout->period),
		     toTime(std::min(window.height * readout->line, readout->period)),
		     { board_.array.width / readout->skip, board_.array.height / readout->skip },
		     settings };
}

Imperfections Controller::imperfections(const Readout &readout, int scale, Time start) const
{
	Imperfections flaws;
	if (oddities_.noise) {
		flaws.noise = *oddities_.noise;
		flaws.gain = readout.gain[1];
		flaws.seed = uint32_t(start.count());
	}
	if (oddities_.flicker) {
		flaws.mainsHz = *oddities_.flicker;
		flaws.exposure = readout.seconds;
		flaws.firstRow = start / 1.0s;
		flaws.secondRow = flaws.firstRow + readout.line * scale;
	}
	return flaws;
}

std::map<std::string, uint16_t> Controller::writtenToSensor() const
{
	std::map<std::string, uint16_t> result;
	for (const auto &[number, value] : sensor_->written())
		result[fmt::format("sensor.{:02x}", number)] = value;
	return result;
}

std::vector<uint8_t> Controller::blankHeader(size_t size, size_t flagsAt, const Report &report)
{
	std::vector<uint8_t> header(std::begin(kMarker), std::end(kMarker));
	header.resize(size);
	header[flagsAt] = report.counter << kCounterShift | report.coarseness << kCoarsenessShift |
			  (report.overflowed ? kFlagOverflow : 0) |
			  (report.encoding == Encoding::Huffman ? kFlagCompressed : 0);
	return header;
}

void Controller::describeMatrix(std::span<const uint8_t, 21> registers, FrameSettings &settings)
{
	/* Twelve bits with a sign, low byte first. The offsets follow, a signed byte each. */
	for (size_t i = 0; i < settings.matrix.size(); i++)
		settings.matrix[i] = int16_t(registers[2 * i + 1] << 12 | registers[2 * i] << 4) >> 4;
	for (size_t i = 0; i < settings.yuvOffset.size(); i++)
		settings.yuvOffset[i] = (registers[2 * settings.matrix.size() + i] ^ 0x80) - 0x80;
}

} // namespace sn9c::sim::sonix
