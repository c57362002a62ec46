// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <deque>
#include <mutex>

#include "usbip/wire.h"

namespace sn9c::webcam {

/* The transfers that the kernel has submitted, until each is completed or cancelled. For any thread. */
class Transfers
{
public:
	/* Whichever their direction, control transfers wait under this endpoint. */
	static constexpr uint8_t kControl = 0;

	explicit Transfers(UniqueFd socket) : wire_(std::move(socket)) {}

	int fd() const { return wire_.fd(); }
	/* Unplugs the device. */
	void hangUp() const;

	/*
	 * Answers cancellations, keeps new transfers, and returns those that are
	 * standard requests. Does not block.
	 */
	Result<std::vector<usbip::Transfer>> receive();

	/* The oldest that waits at an endpoint, standard requests aside. */
	std::optional<usbip::Transfer> first(uint8_t endpoint) const;
	/* Does nothing, and returns false, if the transfer has been cancelled meanwhile. */
	bool complete(const usbip::Transfer &transfer, int error);
	/* The same for a control transfer, with the outcome of its request. */
	bool answer(usbip::Transfer transfer, const Result<size_t> &moved);

	/* Whether the kernel listens to the status endpoint, as it does while its node is open. */
	bool listening() const;

private:
	const usbip::Transfer *find(uint32_t id) const;
	bool remove(uint32_t id);

	mutable std::mutex mutex_;
	usbip::Wire wire_;
	std::deque<usbip::Transfer> waiting_;
	bool listening_ = false;
};

} // namespace sn9c::webcam
