// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "sim/camera.h"
#include "sim/faults.h"
#include "sim/models.h"

namespace sn9c::sim {

/*
 * A camera with the faults of Options::faults applied. It is the same object across unplugs, and its time
 * counts from when it was made. While it is unplugged, every transfer gives ENODEV. Faults also bring
 * ETIMEDOUT from control(), and ENOSPC or ENOMEM from setInterface().
 */
class Port : public Camera
{
public:
	enum class Event {
		Unplugged,
		/* A fresh device is there: every register has its default, every interface setting 0. */
		Replugged,
		/* The same, but the device stayed on the bus; its stream is broken. */
		Reset,
	};

	/*
	 * The next thing that has happened by `now`. Call it until it has nothing, after every transfer and
	 * at deadline(), and then look at interrupt().
	 */
	virtual std::optional<Event> poll(Time now) = 0;
	/* When poll() must be called even if there is no transfer. Any other call may change it. */
	virtual std::optional<Time> deadline() const = 0;
};

/* One port for each model. The error gives cause and remedy in one line. */
Result<std::vector<std::unique_ptr<Port>>> createPorts(const std::vector<std::string> &models,
						       const Options &options);

} // namespace sn9c::sim
