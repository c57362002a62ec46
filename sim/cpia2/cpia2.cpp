// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/cpia2/cpia2.h"

#include <algorithm>

#include "sim/cpia2/compressor.h"
#include "sim/cpia2/descriptors.h"
#include "sim/cpia2/fifo.h"
#include "sim/cpia2/processor.h"
#include "sim/cpia2/registers.h"

namespace sn9c::sim::cpia2 {

namespace {

/* A vendor request's number is a bank in bits 1:0 and an access mode in bits 3:2. */
enum class BankId { System, Compressor, Processor, Memory };
enum class Access { Block, Random, Mask, Repeat };

constexpr uint8_t kVendorWrite = 0x40;
constexpr uint8_t kVendorRead = 0xc0;
constexpr uint8_t kLastRequest = 0x0f;
constexpr size_t kLongestTransfer = 64;

class Cpia2 final : public Camera
{
public:
	explicit Cpia2(Config config) : config_(std::move(config)) { reset(); }

	std::vector<uint8_t> descriptors() const override { return makeDescriptors(config_.product); }
	std::string product() const override
	{
		return config_.product == kProductQx5 ? "QX5 Microscope" : "USB Camera";
	}

	Result<size_t> control(Time now, const usb::Setup &setup, std::span<uint8_t> data) override;
	Status setInterface(Time now, int interface, int alternate) override;
	Result<size_t> isochronous(Time now, uint8_t endpoint, std::span<uint8_t> packet) override;

	/* No source says how the button reaches the host. */
	void pressButton() override {}
	std::optional<uint8_t> interrupt() override { return std::nullopt; }

	void setLight(double light) override { config_.light = light; }
	void reset() override;
	std::map<std::string, uint16_t> registers() const override;

private:
	Status transferRun(Time now, BankId bank, const usb::Setup &setup, int step, std::span<uint8_t> data);
	Status writeRecords(Time now, BankId bank, bool masked, std::span<const uint8_t> data);
	Result<uint8_t> read(Time now, BankId bank, uint8_t address);
	Status write(Time now, BankId bank, uint8_t address, uint8_t value);
	Error serialError();
	void writeSystem(Time now, uint8_t address, uint8_t value);
	void writeCompressor(uint8_t address, uint8_t value);

	bool streamEnabled() const;
	void capture(Time now, size_t payload);
	void restartStream();

	Config config_;
	Bank system_;
	Bank vc_;
	Bank memory_;
	std::optional<Processor> processor_;
	std::optional<Compressor> compressor_;

	int alternate_ = 0;
	Fifo fifo_;
	std::optional<Time> nextFrame_;
};

void Cpia2::reset()
{
	system_ = vc_ = memory_ = {};
	/* The identity of a real STV0676; an STV0672's is not on record. */
	system_.setWord(sys::kFirmware, 0x02a4);
	system_.setWord(sys::kVendorId, kVendor);
	system_.setWord(sys::kProductId, config_.product);
	system_.setWord(sys::kRelease, kRelease);
	system_.set(sys::kSerialTarget, config_.chip == Chip::Stv0672 ? sys::kTargetVp4 : sys::kTargetVp5);
	vc_.set(vc::kAsicId, 0x67);
	vc_.set(vc::kAsicRevision, 0x60);
	vc_.set(vc::kPower, vc::kPowerClock | vc::kPowerOutOfReset);
	vc_.set(vc::kControl, vc::kControlRun);

	processor_.reset();
	compressor_.reset();
	alternate_ = 0;
	restartStream();
}

std::map<std::string, uint16_t> Cpia2::registers() const
{
	std::map<std::string, uint16_t> out;
	system_.list("system", out);
	vc_.list("vc", out);
	memory_.list("idata", out);
	if (processor_)
		processor_->list(out);
	return out;
}

Result<size_t> Cpia2::control(Time now, const usb::Setup &setup, std::span<uint8_t> data)
{
	if ((setup.requestType != kVendorWrite && setup.requestType != kVendorRead) ||
	    setup.request > kLastRequest || setup.index != 0 || data.empty() ||
	    data.size() > kLongestTransfer)
		return fail(EPIPE, "not a register request");

	const auto bank = BankId(setup.request & 3);
	const auto access = Access(setup.request >> 2);
	if (access == Access::Mask && config_.oddities.refuseMask)
		return fail(EPIPE, "this chip takes no mask requests");
	if (access == Access::Block || access == Access::Repeat)
		TRY(transferRun(now, bank, setup, access == Access::Block ? 1 : 0, data));
	else if (setup.isRead() || setup.value != 0)
		return fail(EPIPE, "random and mask requests are writes with no start address");
	else
		TRY(writeRecords(now, bank, access == Access::Mask, data));
	return data.size();
}

Status Cpia2::transferRun(Time now, BankId bank, const usb::Setup &setup, int step, std::span<uint8_t> data)
{
	if (setup.value + (data.size() - 1) * step > UINT8_MAX)
		return fail(EPIPE, "the request runs past the end of the bank");

	uint8_t address = setup.value;
	for (uint8_t &byte : data) {
		if (setup.isRead())
			byte = TRY(read(now, bank, address));
		else
			TRY(write(now, bank, address, byte));
		address += step;
	}
	return {};
}

/* A record is a register and a value, or a register, an AND mask, an OR mask and padding. */
Status Cpia2::writeRecords(Time now, BankId bank, bool masked, std::span<const uint8_t> data)
{
	const size_t size = masked ? 4 : 2;
	if (data.size() % size)
		return fail(EPIPE, "the request ends inside a record");

	for (; !data.empty(); data = data.subspan(size)) {
		uint8_t value = data[1];
		if (masked)
			value = (TRY(read(now, bank, data[0])) & data[1]) | data[2];
		TRY(write(now, bank, data[0], value));
	}
	return {};
}

Error Cpia2::serialError()
{
	system_.set(sys::kPower, system_[sys::kPower] | sys::kPowerSerialError);
	return fail(EPIPE, "nothing answers at serial address {:02x}", system_[sys::kSerialTarget]);
}

Result<uint8_t> Cpia2::read(Time now, BankId bank, uint8_t address)
{
	if (bank == BankId::System)
		return system_[address];
	if (bank == BankId::Compressor)
		return vc_[address];
	if (bank == BankId::Memory)
		return memory_[address];
	if (processor_)
		if (const auto value = processor_->read(now, system_[sys::kSerialTarget], address))
			return *value;
	return serialError();
}

Status Cpia2::write(Time now, BankId bank, uint8_t address, uint8_t value)
{
	if (bank == BankId::System)
		writeSystem(now, address, value);
	else if (bank == BankId::Compressor)
		writeCompressor(address, value);
	else if (bank == BankId::Memory)
		memory_.write(address, value);
	else if (!processor_ || !processor_->write(now, system_[sys::kSerialTarget], address, value))
		return serialError();
	else if (address == vp::kCall && config_.oddities.refuseCall)
		return fail(EPIPE, "the processor is too busy with the patch to answer");
	return {};
}

void Cpia2::writeSystem(Time now, uint8_t address, uint8_t value)
{
	if (address < sys::kPower || (address >= sys::kVendorId && address <= sys::kRelease + 1))
		return;
	if (address != sys::kPower) {
		system_.write(address, value);
		return;
	}

	uint8_t error = system_[sys::kPower] & sys::kPowerSerialError;
	if (value & sys::kPowerClearError)
		error = 0;
	else if (!(value & sys::kPowerHigh))
		processor_.reset();

	/* The order to power up travels over the serial bus, so it is lost while the error stands. */
	if ((value & sys::kPowerHigh) && !processor_ && !error)
		processor_.emplace(config_, now);
	system_.write(sys::kPower, error | (processor_ ? sys::kPowerHigh : 0));
}

void Cpia2::writeCompressor(uint8_t address, uint8_t value)
{
	if (address <= vc::kAsicRevision || address == vc::kCurrentSqueeze ||
	    (config_.oddities.deafAsleep && !processor_))
		return;

	const uint8_t before = vc_[address];
	vc_.write(address, value);
	if (address == vc::kPower && !(value & vc::kPowerOutOfReset)) {
		compressor_.reset();
		restartStream();
	} else if (address == vc::kPower && !(before & vc::kPowerOutOfReset)) {
		compressor_.emplace(vc_);
	} else if (address == vc::kFifo && !(value & vc::kFifoEnable)) {
		restartStream();
	}
}

Status Cpia2::setInterface(Time, int interface, int alternate)
{
	if (interface != 0 || alternate < 0 || size_t(alternate) >= kPacketSizes.size())
		return fail(EPIPE, "there is no setting {} of interface {}", alternate, interface);

	alternate_ = alternate;
	restartStream();
	if (processor_ && alternate != 0)
		processor_->dropEffects();
	return {};
}

void Cpia2::restartStream()
{
	fifo_ = {};
	nextFrame_.reset();
}

bool Cpia2::streamEnabled() const
{
	return (vc_[vc::kFifo] & (vc::kFifoRoute | vc::kFifoEnable)) == vc::kFifoEnable &&
	       (vc_[vc::kStreams] & (vc::kStreamIsochronous | vc::kStreamBulk)) == vc::kStreamIsochronous &&
	       (vc_[vc::kPower] & vc::kPowerClock) && (vc_[vc::kControl] & vc::kControlRun);
}

/* Compresses the frame that is due, if any. One that finds the last still being sent is skipped. */
void Cpia2::capture(Time now, size_t payload)
{
	const std::optional<Time> period = processor_ ? processor_->framePeriod() : std::nullopt;
	if (!processor_ || !compressor_ || !period)
		return;

	const Time due = nextFrame_.value_or(now);
	if (now < due)
		return;
	nextFrame_ = due + ((now - due) / *period + 1) * *period;
	if (fifo_.waiting() >= ((vc_[vc::kFifo] & vc::kFifoDetectEnd) ? 1 : payload))
		return;

	const uint8_t pins = vc_[vc::kPortDirection] & vc_[vc::kPortData];
	const Lamps lamps{ bool(pins & vc::kPortTopLamp), bool(pins & vc::kPortBottomLamp) };
	const auto frame =
		compressor_->compress(processor_->image(now, lamps), vc_, payload * (*period / 1ms - 1));
	vc_.set(vc::kCurrentSqueeze, compressor_->squeeze());
	if (frame.empty())
		return;

	std::vector<uint8_t> sent(frame.begin(), frame.end());
	alterEnd(sent, true, config_.oddities);
	fifo_.push(sent);
}

Result<size_t> Cpia2::isochronous(Time now, uint8_t endpoint, std::span<uint8_t> packet)
{
	if (endpoint != kStreamEndpoint || kPacketSizes[alternate_] == 0)
		return fail(EPROTO, "endpoint {:02x} is not isochronous in this setting", endpoint);

	const size_t payload = vc_.word(vc::kPayload);
	if (!streamEnabled() || payload == 0)
		return 0;
	capture(now, payload);

	/* Unless it looks for the end of a frame, the FIFO sends only full packets. */
	if (!(vc_[vc::kFifo] & vc::kFifoDetectEnd) && fifo_.waiting() < payload)
		return 0;

	const size_t size = payload + Fifo::kChecksumSize;
	if (size <= std::min<size_t>(packet.size(), kPacketSizes[alternate_]))
		return fifo_.pop(packet.first(size));

	std::vector<uint8_t> lost(size);
	if (fifo_.pop(lost) == 0)
		return 0;
	return fail(EOVERFLOW, "the packet size register exceeds the endpoint's size");
}

} // namespace

std::unique_ptr<Camera> createCamera(Config config)
{
	return std::make_unique<Cpia2>(std::move(config));
}

} // namespace sn9c::sim::cpia2
