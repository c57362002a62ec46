// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <list>
#include <memory>
#include <mutex>

#include "sim/sonix/lens.h"

namespace sn9c::sim::sonix {

/* Makes frames and remembers the latest. Cameras on any thread may share one. */
class Renderer
{
public:
	explicit Renderer(size_t remembered = 1) : remembered_(remembered) {}

	/* The one that all prerecorded cameras use, for as long as any of them lives. */
	static std::shared_ptr<Renderer> shared();

	std::shared_ptr<const Frame> render(const std::shared_ptr<const Picture> &scene,
					    const FrameSettings &settings);

private:
	struct Entry {
		std::shared_ptr<const Picture> scene;
		FrameSettings settings;
		std::shared_ptr<const Frame> frame;
	};

	const size_t remembered_;
	std::mutex mutex_;
	Lens lens_;
	/* The most recently used comes first. */
	std::list<Entry> entries_;
};

} // namespace sn9c::sim::sonix
