// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "usb/device.h"

namespace sn9c::bridge::cpia2 {

/* The system block always has power. The others are only known to answer while the camera is awake. */
enum class Bank : uint8_t { System, Compressor, Processor };

struct Register {
	Bank bank;
	uint8_t address;
};

constexpr Register kPower{ Bank::System, 0x02 };
constexpr uint8_t kPowerHigh = 0x01;
constexpr uint8_t kPowerSerialError = 0x10;
constexpr uint8_t kPowerClearError = 0x80;
constexpr Register kInterruptPackets{ Bank::System, 0x04 };
constexpr Register kSerialTarget{ Bank::System, 0x08 };
constexpr uint8_t kSerialTargetSensor = 0x20;

constexpr Register kAsicId{ Bank::Compressor, 0x80 };
constexpr uint8_t kAsicIdCpia2 = 0x67;
constexpr Register kResets{ Bank::Compressor, 0x82 };
constexpr uint8_t kResetsCompressorRuns = 0x10;
constexpr Register kWakeUpSources{ Bank::Compressor, 0x83 };
constexpr Register kPortDirection{ Bank::Compressor, 0x90 };
constexpr Register kPortData{ Bank::Compressor, 0x91 };
constexpr uint8_t kPortTopLamp = 0x40;
constexpr uint8_t kPortBottomLamp = 0x80;
constexpr Register kStream{ Bank::Compressor, 0xa0 };
constexpr uint8_t kStreamFifoOn = 0x20;
constexpr uint8_t kStreamFindFrameEnd = 0x40;
constexpr Register kEndpoints{ Bank::Compressor, 0xa9 };
constexpr uint8_t kEndpointsIsochronous = 0x01;
constexpr uint8_t kEndpointsVideoAndButton = 0x07;
/* A time limit, a failure count, and the payload of a packet. */
constexpr Register kIsochronous{ Bank::Compressor, 0xb0 };
constexpr Register kCompressorControl{ Bank::Compressor, 0xc0 };
constexpr uint8_t kCompressorOmitHuffmanTables = 0x10;
/* The first of the 19 that geometry.h computes. */
constexpr Register kGeometry{ Bank::Compressor, 0xc3 };
constexpr Register kSqueezeOptions{ Bank::Compressor, 0xd6 };
constexpr uint8_t kSqueezeDouble = 0x01;
constexpr uint8_t kSqueezeAutomatic = 0x04;
constexpr Register kSqueezePeriod{ Bank::Compressor, 0xd7 };
constexpr Register kSqueezeStart{ Bank::Compressor, 0xd8 };
constexpr Register kTargetKilobytes{ Bank::Compressor, 0xd9 };

constexpr Register kProcessorState{ Bank::Processor, 0x02 };
constexpr uint8_t kProcessorAlive = 0x01;
constexpr Register kProcessorControl{ Bank::Processor, 0x03 };
constexpr uint8_t kProcessorRunsExposure = 0x02;
constexpr Register kSensorKind{ Bank::Processor, 0x05 };
constexpr uint8_t kSensorKindsCif = 0x0f;
constexpr uint8_t kSensorKindVga = 0x10;
constexpr Register kProcessorConfig{ Bank::Processor, 0x07 };
constexpr uint8_t kProcessorBridgesToSensor = 0x01;
constexpr Register kRamAddressHigh{ Bank::Processor, 0x0a };
constexpr Register kRamAddressLow{ Bank::Processor, 0x0b };
constexpr Register kRamData{ Bank::Processor, 0x0c };
constexpr Register kRamCall{ Bank::Processor, 0x0d };
constexpr uint8_t kEffectsMirror = 0x04;
constexpr uint8_t kEffectsFlip = 0x40;
constexpr Register kContrast{ Bank::Processor, 0x26 };
/* The sensor's own, while the serial target is the sensor. */
constexpr Register kSensorPower{ Bank::Processor, 0x76 };
constexpr uint8_t kSensorAudioOff = 0x10;

/* VP4 only. */
constexpr Register kExposureModes{ Bank::Processor, 0x15 };
constexpr uint8_t kExposureIgnoreFlicker = 0x20;
constexpr Register kFlicker{ Bank::Processor, 0x1b };
constexpr uint8_t kFlickerNever = 0x20;
constexpr uint8_t kFlicker50Hz = 0x80;
constexpr Register kRecalculate{ Bank::Processor, 0x60 };

/* All the registers of a list of these must lie in one bank. */
struct Write {
	Register to;
	uint8_t value;
};

/* Three kinds of transfer. There is a fourth, with masks, which no driver is known to have used. */
class Registers
{
public:
	explicit Registers(usb::Device &device) : device_(device) {}

	/* Block: consecutive registers. */
	Result<uint8_t> read(Register from);
	Status write(Register first, std::initializer_list<uint8_t> values);
	/* Random: any registers of one bank. */
	Status write(std::span<const Write> writes);
	/* Repeat: every byte to one register. */
	Status repeat(Register to, std::span<const uint8_t> values);

	/* Read, change, write back. */
	Status modify(Register to, uint8_t clear, uint8_t set);

	usb::Device &device() { return device_; }

private:
	enum class Access : uint8_t { Block = 0x00, Random = 0x04, Repeat = 0x0c };

	Status send(Access access, Register first, std::vector<uint8_t> bytes);
	Status transfer(uint8_t requestType, Access access, Register first, std::span<uint8_t> bytes);

	usb::Device &device_;
};

} // namespace sn9c::bridge::cpia2
