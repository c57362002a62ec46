// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * usage: stream-registers MODEL FOURCC WIDTH HEIGHT [CONTROL=VALUE ...]
 * Prints the registers that the driver leaves in a simulated camera while it streams, as NAME HEXVALUE,
 * and then its writes in order, as "write FIRST BYTES".
 */
#include <fmt/format.h>

#include "base/text.h"
#include "tests/rig/client.h"

using namespace sn9c;

int main(int argc, char **argv) // NOLINT(bugprone-exception-escape)
{
	auto rig = argc >= 5 ? test::Rig::create(argv[1], {}) : fail(EINVAL, "too few arguments");
	if (!rig) {
		fmt::print(stderr, "{}\n", rig.error().reason);
		return 1;
	}

	test::Client client(**rig);
	const std::string fourcc = argv[2];
	client.setFormat(v4l2_fourcc(fourcc.at(0), fourcc.at(1), fourcc.at(2), fourcc.at(3)),
			 { std::stoi(argv[3]), std::stoi(argv[4]) });
	for (int i = 5; i < argc; i++) {
		const std::vector<std::string_view> parts = split(argv[i], '=');
		client.setControl(ioctl::controlId(parts.at(0)).value(), parseNumber(parts.at(1)).value());
	}

	(*rig)->transfers().clear();
	if (client.start() != 0)
		return 1;
	for (const auto &[name, value] : (*rig)->registers())
		fmt::print("{} {:x}\n", name, value);
	for (const test::Transfer &transfer : (*rig)->transfers()) {
		if (!transfer.setup.isRead())
			fmt::print("write {:02x} {:02x}\n", transfer.setup.value,
				   fmt::join(transfer.data, " "));
	}
	return 0;
}
