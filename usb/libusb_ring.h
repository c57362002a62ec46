// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include <libusb.h>

#include "base/result.h"

namespace sn9c::usb {

/* A libusb result as a Status. */
Status check(int result, std::string_view what);

/* Transfers on one IN endpoint, each submitted again as soon as it completes, until this is destroyed. */
class Ring
{
public:
	struct Shape {
		libusb_device_handle *handle;
		uint8_t endpoint;
		int transfers;
		/* Per transfer; 0 for an interrupt endpoint. */
		int packets;
		int packetSize;
	};

	/* Both are called from libusb's event handling. `broke` gets an errno, once, and is the last call. */
	using Completed = std::function<void(libusb_transfer &)>;
	using Broke = std::function<void(int)>;

	static Result<std::unique_ptr<Ring>> start(const Shape &shape, Completed completed, Broke broke);
	~Ring();

private:
	Ring(Completed completed, Broke broke) : completed_(std::move(completed)), broke_(std::move(broke)) {}

	void complete(libusb_transfer &transfer);

	Completed completed_;
	Broke broke_;
	std::vector<uint8_t> buffer_;
	std::vector<std::unique_ptr<libusb_transfer, void (*)(libusb_transfer *)>> transfers_;

	std::mutex mutex_;
	std::condition_variable drained_;
	int inFlight_ = 0;
	bool ending_ = false;
};

} // namespace sn9c::usb
