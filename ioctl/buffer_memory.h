// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <span>

#include "base/result.h"

namespace sn9c::ioctl {

/* The pages of one buffer. They start as zeros and cost nothing until they are written. */
class BufferMemory
{
public:
	static Result<std::shared_ptr<BufferMemory>> allocate(size_t length);
	~BufferMemory();
	BufferMemory(const BufferMemory &) = delete;
	BufferMemory &operator=(const BufferMemory &) = delete;

	std::span<uint8_t> bytes() const { return pages_; }
	/* The whole pages that hold the first length bytes. */
	std::span<const uint8_t> pages(size_t length) const;

	/* Held while a frame is written, so that a page fault does not read half of it. */
	std::mutex mutex;

private:
	explicit BufferMemory(std::span<uint8_t> pages) : pages_(pages) {}

	std::span<uint8_t> pages_;
};

/* Where the buffers lie in the mmap node. Any thread may use it. */
class BufferMap
{
public:
	static constexpr uint32_t kFileSize = 1 << 30;

	/* Each buffer gets offsets that none has had for a long time, so that it shows no earlier picture. */
	uint32_t add(const std::shared_ptr<BufferMemory> &memory);
	void clear();

	/*
	 * Zeros where there is no buffer. EINVAL at the start of the file, which is
	 * where a read() would land.
	 */
	Status read(uint64_t offset, std::span<uint8_t> bytes) const;

private:
	static constexpr uint32_t kFirstOffset = 1 << 20;

	mutable std::mutex mutex_;
	std::map<uint32_t, std::shared_ptr<BufferMemory>> buffers_;
	uint32_t next_ = kFirstOffset;
};

} // namespace sn9c::ioctl
