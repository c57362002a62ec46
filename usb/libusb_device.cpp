// SPDX-License-Identifier: GPL-2.0-or-later
#include "usb/libusb_device.h"

#include <fcntl.h>

#include "base/log.h"
#include "base/unique_fd.h"
#include "usb/libusb_ring.h"

namespace sn9c::usb {

namespace {

constexpr int kInterface = 0;
constexpr unsigned kControlTimeoutMs = 1000;

class LibusbDevice : public Device
{
public:
	LibusbDevice(Description description, UniqueFd fd, libusb_device_handle *handle)
		: description_(std::move(description)), fd_(std::move(fd)), handle_(handle, libusb_close)
	{}
	~LibusbDevice() override;

	const Description &description() const override { return description_; }
	Status claim(bool takeOver) override;
	Result<size_t> control(const Setup &setup, std::span<uint8_t> data) override;
	Status selectAlternate(int alternate) override;
	Status startVideo(PacketSink &sink) override;
	void stopVideo() override { video_.reset(); }
	Status watchButton(std::function<void(std::span<const uint8_t>)> report) override;
	void watchReset(std::function<void()> notify) override;

private:
	Status listenToButton();
	void tryButton();

	Description description_;
	UniqueFd fd_;
	std::unique_ptr<libusb_device_handle, void (*)(libusb_device_handle *)> handle_;
	bool claimed_ = false;
	bool takenFromKernel_ = false;
	int packetSize_ = 0;

	std::function<void(std::span<const uint8_t>)> buttonReport_;
	std::function<void()> resetReport_;
	std::unique_ptr<Ring> video_, button_;
};

LibusbDevice::~LibusbDevice()
{
	video_.reset();
	button_.reset();
	if (claimed_)
		libusb_release_interface(handle_.get(), kInterface);
	if (takenFromKernel_)
		libusb_attach_kernel_driver(handle_.get(), kInterface);
}

/* A USB reset takes the interface from us without a word, so a second claim starts afresh. */
Status LibusbDevice::claim(bool takeOver)
{
	button_.reset();
	if (std::exchange(claimed_, false))
		libusb_release_interface(handle_.get(), kInterface);

	if (libusb_kernel_driver_active(handle_.get(), kInterface) == 1) {
		if (!takeOver)
			return fail(EBUSY, "a kernel driver has it");
		TRY(check(libusb_detach_kernel_driver(handle_.get(), kInterface),
			  "cannot take it from its kernel driver"));
		takenFromKernel_ = true;
	}

	const int result = libusb_claim_interface(handle_.get(), kInterface);
	if (result == LIBUSB_ERROR_BUSY)
		return fail(EALREADY, "another program has claimed it, perhaps a second sn9c-cuse");
	TRY(check(result, "cannot claim it"));
	claimed_ = true;
	tryButton();
	return {};
}

Result<size_t> LibusbDevice::control(const Setup &setup, std::span<uint8_t> data)
{
	const int moved =
		libusb_control_transfer(handle_.get(), setup.requestType, setup.request, setup.value,
					setup.index, data.data(), data.size(), kControlTimeoutMs);
	TRY(check(moved, "a control transfer failed"));
	return moved;
}

Status LibusbDevice::selectAlternate(int alternate)
{
	/* The kernel would end the button's transfer, since the endpoint belongs to the setting. */
	button_.reset();
	errno = 0;
	Status selected = check(libusb_set_interface_alt_setting(handle_.get(), kInterface, alternate),
				"cannot select the alternate setting");
	if (selected)
		packetSize_ = size_t(alternate) < description_.packetSizes.size()
				      ? description_.packetSizes[alternate]
				      : 0;
	/*
	 * Behind a USB 2.0 hub, EHCI leaves the video less room if the button's transfer is scheduled first.
	 * So on a setting with video, that waits for startVideo().
	 */
	if (!selected || packetSize_ == 0)
		tryButton();
	return selected;
}

Status LibusbDevice::startVideo(PacketSink &sink)
{
	const std::chrono::microseconds period = packetPeriod(description_.speed);
	const auto deliver = [&sink, period](libusb_transfer &transfer) {
		const Clock::time_point now = Clock::now();
		for (int i = 0; i < transfer.num_iso_packets; i++) {
			const libusb_iso_packet_descriptor &packet = transfer.iso_packet_desc[i];
			const bool intact = transfer.status == LIBUSB_TRANSFER_COMPLETED &&
					    packet.status == LIBUSB_TRANSFER_COMPLETED;
			const size_t length = intact ? std::min(packet.actual_length, packet.length) : 0;
			sink.packet({ { libusb_get_iso_packet_buffer_simple(&transfer, i), length },
				      intact,
				      now - (transfer.num_iso_packets - 1 - i) * period });
		}
	};

	const std::chrono::milliseconds each = transferTime(description_.speed);
	video_ = TRY(Ring::start(
		{ handle_.get(), kVideoEndpoint, int(kRingTime / each), int(each / period), packetSize_ },
		deliver, [&sink](int code) { sink.streamBroke(code); }));
	tryButton();
	return {};
}

Status LibusbDevice::watchButton(std::function<void(std::span<const uint8_t>)> report)
{
	buttonReport_ = std::move(report);
	Status listening = listenToButton();
	if (!listening)
		buttonReport_ = nullptr;
	return listening;
}

void LibusbDevice::watchReset(std::function<void()> notify)
{
	button_.reset();
	resetReport_ = std::move(notify);
	tryButton();
}

void LibusbDevice::tryButton()
{
	if (const Status listening = listenToButton(); !listening && listening.code() != ENODEV)
		log::debug("{}: the button is dead: {}", description_.port, listening.error().reason);
}

Status LibusbDevice::listenToButton()
{
	if (!buttonReport_ || button_)
		return {};
	const auto deliver = [this](libusb_transfer &transfer) {
		if (transfer.status == LIBUSB_TRANSFER_COMPLETED)
			buttonReport_({ transfer.buffer, size_t(transfer.actual_length) });
	};

	const auto broke = [this](int) {
		if (resetReport_)
			resetReport_();
	};

	button_ = TRY(Ring::start({ handle_.get(), kButtonEndpoint, 1, 0, 1 }, deliver, broke));
	return {};
}

} // namespace

Result<std::unique_ptr<Device>> openLibusbDevice(libusb_context *context, const Found &found)
{
	UniqueFd fd(open(found.devicePath().c_str(), O_RDWR | O_CLOEXEC));
	if (!fd)
		return systemError(found.devicePath());

	libusb_device_handle *handle = nullptr;
	TRY(check(libusb_wrap_sys_device(context, fd.get(), &handle), "libusb cannot open it"));
	return std::make_unique<LibusbDevice>(found.description, std::move(fd), handle);
}

} // namespace sn9c::usb
