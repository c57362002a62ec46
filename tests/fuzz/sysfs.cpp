// SPDX-License-Identifier: GPL-2.0-or-later
/* The input: the model, and pairs of an attribute and a text to write to it. */
#include "sysfs-shim/attributes.h"
#include "tests/fuzz/cameras.h"
#include "tests/fuzz/target.h"
#include "tests/rig/rig.h"

namespace sn9c::fuzz {

namespace {

constexpr const char *kAttributes[] = { "reg",  "val",   "i2c_reg",      "i2c_val", "red",
					"blue", "green", "frame_header", "debug",   "frame_timeout" };

/* The C library's reading of a text that was accepted. */
std::string inDecimal(const std::string &text)
{
	const int base = text.find_first_of("xX") == std::string::npos ? 10 : 16;
	return fmt::format("{}\n", std::strtoull(text.c_str(), nullptr, base));
}

} // namespace

std::vector<Bytes> seeds()
{
	std::vector<Bytes> all;
	for (size_t model = 0; model < std::size(kModels); model++) {
		for (const std::string_view text : { "1\n", " 0x12 " }) {
			Bytes &seed = all.emplace_back(1, model);
			for (size_t attribute = 0; attribute < std::size(kAttributes); attribute++) {
				seed.push_back(attribute);
				appendChunk(seed, fromText(text));
			}
		}
	}
	return all;
}

void run(Input input)
{
	const auto rig = test::Rig::create(input.choose(kModels), { simulation() }).take();
	sysfs::Directory directory;
	sysfs::addCameraAttributes(directory, rig->device().shared_from_this(), 0);

	while (!input.empty()) {
		const std::string name = input.choose(kAttributes);
		const auto bytes = input.chunk();
		const std::string text(bytes.begin(), bytes.end());
		const std::shared_ptr<sysfs::Entry> entry = directory.lookUp(name);
		if (!entry)
			continue;

		std::vector<Status> written;
		std::vector<Result<std::string>> read;
		entry->write(text, [&](const Status &status) { written.push_back(status); });
		entry->read([&](const Result<std::string> &shown) { read.push_back(shown); });
		rig->run(0ms);

		require(written.size() == 1 && read.size() == 1);
		/* A register need not keep what is written to it. */
		if (written[0] && read[0] && !name.ends_with("val"))
			require(*read[0] == inDecimal(text));
	}
}

} // namespace sn9c::fuzz
