// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "base/executor.h"
#include "usb/recording.h"

namespace sn9c::usb {

/*
 * Answers a read that the recording has not seen after the same writes, and returns true; or returns
 * false to have the last answer to the same request repeated. Another driver's capture has many.
 */
using Improviser = bool (*)(const Setup &setup, std::span<uint8_t> data);

/* A bus with each recording as a camera, at ports replay-1, replay-2 and so on. */
std::unique_ptr<Bus> createReplayBus(const std::shared_ptr<Executor> &executor,
				     std::vector<Recording> recordings, Improviser improvise);

} // namespace sn9c::usb
