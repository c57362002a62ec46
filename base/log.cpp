// SPDX-License-Identifier: GPL-2.0-or-later
#include "base/log.h"

#include <atomic>
#include <cerrno>
#include <cstdio>

#include "base/text.h"

namespace sn9c::log {

namespace {

std::atomic<Level> currentLevel = Level::Info;

} // namespace

Level level()
{
	return currentLevel.load(std::memory_order_relaxed);
}

void setLevel(Level level)
{
	currentLevel = level;
}

void write(std::string_view message)
{
	const std::string line = fmt::format("{}: {}\n", program_invocation_short_name, printable(message));
	std::fwrite(line.data(), 1, line.size(), stderr);
}

} // namespace sn9c::log
