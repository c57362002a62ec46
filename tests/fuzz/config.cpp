// SPDX-License-Identifier: GPL-2.0-or-later
/* The input: a config file. */
#include "app/options.h"
#include "tests/fuzz/target.h"

namespace sn9c::fuzz {

namespace {

constexpr std::string_view kFiles[] = {
	"# Two cameras\nvideo-nr = -1,7\nframe_timeout = 5,0 ; seconds\nforce-munmap = 0,1\ndebug = 3\n",
	"compat = sn9c102\r\ncrop-policy = keep-scale\r\nframe-sizes = range\r\nsysfs = system\r\n",
	"\xef\xbb\xbf firmware = \"/opt/a #1.bin\"\nforce-model = 1-2.3 = SN9C103+OV7630\n",
	"simulate = qx5, 0c45:608f\nscene = a.ppm\nlight = 0.125\nprerecorded = yes\nfault = 1:lost=3\n",
	"record = a.pcap\nrecord-pictures = on\nforce-munmap = no\ntake-over\n",
	"replay = 'a.pcap'\n",
	"[camera]\ngain_automatic = no\n[camera 0c45:608f]\ngain = 0x14\n[Camera sim-2]\nhue = -1\n",
};

} // namespace

std::vector<Bytes> seeds()
{
	std::vector<Bytes> all;
	for (const std::string_view file : kFiles)
		all.push_back(fromText(file));

	Bytes &utf16 = all.emplace_back(Bytes{ 0xff, 0xfe });
	for (const char letter : kFiles[0])
		utf16.insert(utf16.end(), { uint8_t(letter), 0 });
	return all;
}

void run(Input input)
{
	const MemoryFile file(input.rest());
	std::string program = "sn9c-cuse", option = "--config=" + file.path();
	char *words[] = { program.data(), option.data() };

	const Result<app::Options> options = app::parseOptions(std::size(words), words);
	if (!options)
		return require(options.error().reason.find('\n') == std::string::npos);

	require(options->light >= 0 && options->videoNumbers.size() <= app::kMostCameras);
	for (size_t camera = 0; camera < app::kMostCameras; camera++)
		require(options->nodeOptions(camera).frameTimeout >= 0s);
	for (const app::ControlSetting &control : options->controls)
		require(control.value >= -INT_MAX);
}

} // namespace sn9c::fuzz
