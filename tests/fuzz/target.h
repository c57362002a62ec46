// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <vector>

#include "base/unique_fd.h"

/* What each fuzz target defines, and what it has to work with. */
namespace sn9c::fuzz {

using Bytes = std::vector<uint8_t>;

/* Reads from the front, so that a seed is easy to write. Beyond the end there are zeros. */
class Input
{
public:
	explicit Input(std::span<const uint8_t> bytes) : rest_(bytes) {}

	bool empty() const { return rest_.empty(); }
	std::span<const uint8_t> rest() const { return rest_; }

	uint8_t byte() { return empty() ? 0 : take(1).front(); }

	/* A length byte, and that many bytes. */
	std::span<const uint8_t> chunk() { return take(byte()); }

	template<class Items>
	auto &choose(Items &items)
	{
		return items[byte() % std::size(items)];
	}

private:
	std::span<const uint8_t> take(size_t count)
	{
		const auto taken = rest_.first(std::min(count, rest_.size()));
		rest_ = rest_.subspan(taken.size());
		return taken;
	}

	std::span<const uint8_t> rest_;
};

/* Valid inputs for the fuzzer to start from. */
std::vector<Bytes> seeds();
void run(Input input);

/* Reports a finding. The stack trace shows which. */
void require(bool condition);

void append(Bytes &seed, std::span<const uint8_t> bytes);
/* For Input::chunk(). */
void appendChunk(Bytes &seed, std::span<const uint8_t> bytes);
Bytes fromText(std::string_view text);

/* A file in memory, for code that takes a path. */
class MemoryFile
{
public:
	explicit MemoryFile(std::span<const uint8_t> content);
	std::string path() const;

private:
	UniqueFd fd_;
};

} // namespace sn9c::fuzz
