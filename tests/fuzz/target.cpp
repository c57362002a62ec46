// SPDX-License-Identifier: GPL-2.0-or-later
#include "tests/fuzz/target.h"

#include <cstdio>
#include <cstdlib>

#include <sys/mman.h>

#include "base/log.h"

namespace sn9c::fuzz {

void require(bool condition)
{
	if (!condition)
		std::abort();
}

void append(Bytes &seed, std::span<const uint8_t> bytes)
{
	seed.insert(seed.end(), bytes.begin(), bytes.end());
}

void appendChunk(Bytes &seed, std::span<const uint8_t> bytes)
{
	require(bytes.size() <= UINT8_MAX);
	seed.push_back(bytes.size());
	append(seed, bytes);
}

Bytes fromText(std::string_view text)
{
	return { text.begin(), text.end() };
}

MemoryFile::MemoryFile(std::span<const uint8_t> content) : fd_(memfd_create("fuzz", MFD_CLOEXEC))
{
	require(write(fd_.get(), content.data(), content.size()) == ssize_t(content.size()));
}

std::string MemoryFile::path() const
{
	return fmt::format("/proc/self/fd/{}", fd_.get());
}

} // namespace sn9c::fuzz

using namespace sn9c;

/* `fuzz-TARGET --write-seeds DIRECTORY` does only that. */
extern "C" int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	if (*argc != 3 || std::string_view((*argv)[1]) != "--write-seeds")
		return 0;

	int number = 0;
	for (const fuzz::Bytes &seed : fuzz::seeds()) {
		const std::string path = fmt::format("{}/{}", (*argv)[2], ++number);
		FILE *file = std::fopen(path.c_str(), "we");
		if (!file || std::fwrite(seed.data(), seed.size(), 1, file) != 1 || std::fclose(file) != 0) {
			std::perror(path.c_str());
			std::exit(1);
		}
	}
	std::exit(0);
}

extern "C" int LLVMFuzzerTestOneInput(const uint8_t *data, size_t length)
{
	/* An input may change it, and must not affect the next. */
	log::setLevel(log::Level::None);
	fuzz::run(fuzz::Input({ data, length }));
	return 0;
}
