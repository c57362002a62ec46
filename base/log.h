// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <string_view>
#include <utility>

#include <fmt/core.h>

namespace sn9c::log {

/* The values of --debug. */
enum class Level { None, Error, Info, Debug };

Level level();
void setLevel(Level level);

/* One line to stderr, whatever the level. Control characters in it are escaped. */
void write(std::string_view message);

template<class... Args>
void error(fmt::format_string<Args...> format, Args &&...args)
{
	if (level() >= Level::Error)
		write(fmt::format(format, std::forward<Args>(args)...));
}

template<class... Args>
void info(fmt::format_string<Args...> format, Args &&...args)
{
	if (level() >= Level::Info)
		write(fmt::format(format, std::forward<Args>(args)...));
}

template<class... Args>
void debug(fmt::format_string<Args...> format, Args &&...args)
{
	if (level() >= Level::Debug)
		write(fmt::format(format, std::forward<Args>(args)...));
}

} // namespace sn9c::log
