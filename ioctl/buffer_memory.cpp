// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/buffer_memory.h"

#include <cstring>

#include <sys/mman.h>
#include <unistd.h>

namespace sn9c::ioctl {

namespace {

size_t wholePages(size_t length)
{
	const size_t page = getpagesize();
	return (length + page - 1) / page * page;
}

} // namespace

Result<std::shared_ptr<BufferMemory>> BufferMemory::allocate(size_t length)
{
	const size_t size = wholePages(length);
	void *pages = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (pages == MAP_FAILED)
		return systemError("cannot allocate a buffer");
	return std::shared_ptr<BufferMemory>(new BufferMemory({ static_cast<uint8_t *>(pages), size }));
}

BufferMemory::~BufferMemory()
{
	munmap(pages_.data(), pages_.size());
}

std::span<const uint8_t> BufferMemory::pages(size_t length) const
{
	return pages_.first(wholePages(length));
}

uint32_t BufferMap::add(const std::shared_ptr<BufferMemory> &memory)
{
	const std::lock_guard lock(mutex_);
	const uint32_t offset = next_;
	next_ += memory->bytes().size();
	buffers_[offset] = memory;
	return offset;
}

void BufferMap::clear()
{
	const std::lock_guard lock(mutex_);
	buffers_.clear();
	/* The limits on a set of buffers keep it well inside the half of the file that is left. */
	if (next_ > kFileSize / 2)
		next_ = kFirstOffset;
}

Status BufferMap::read(uint64_t offset, std::span<uint8_t> bytes) const
{
	if (offset < kFirstOffset)
		return fail(EINVAL, "the mmap node cannot be read");

	std::fill(bytes.begin(), bytes.end(), 0);
	const std::lock_guard lock(mutex_);
	for (const auto &[start, memory] : buffers_) {
		const uint64_t from = std::max<uint64_t>(offset, start);
		const uint64_t to = std::min<uint64_t>(offset + bytes.size(), start + memory->bytes().size());
		if (from < to) {
			const std::lock_guard filling(memory->mutex);
			std::memcpy(&bytes[from - offset], &memory->bytes()[from - start], to - from);
		}
	}
	return {};
}

} // namespace sn9c::ioctl
