// SPDX-License-Identifier: GPL-2.0-or-later
#include "bridge/cpia2/attach.h"

#include "base/algorithm.h"
#include "base/file.h"
#include "bridge/cpia2/cpia2_bridge.h"

namespace sn9c::bridge::cpia2 {

namespace {

struct Product {
	usb::Id id;
	const Variant *variant;
	bool hasLamps = false;
};

constexpr Product kProducts[] = { { { 0x0553, 0x0100 }, &kStv0672 },
				  { { 0x0553, 0x0140 }, &kStv0676 },
				  { { 0x0553, 0x0151 }, &kStv0676, true } };

/* The real patch has 824 bytes. */
constexpr size_t kLargestPatch = 4096;
constexpr size_t kAddressBytes = 2;

} // namespace

std::vector<KnownCamera> knownCameras()
{
	std::vector<KnownCamera> cameras;
	for (const Product &product : kProducts)
		cameras.push_back(
			{ product.id, product.variant->name, "", true, false, product.variant->isVp4 });
	return cameras;
}

Result<std::unique_ptr<Bridge>> attach(usb::Device &device, const AttachOptions &options)
{
	const Product &product = *findIf(
		kProducts, [&](const Product &candidate) { return candidate.id == device.description().id; });
	std::vector<uint8_t> patch;
	if (product.variant->isVp4)
		patch = options.patch.empty() ? TRY(loadPatch(options.patchFile)) : options.patch;

	Registers registers(device);
	TRY(wake(registers));
	const uint8_t asic = TRY(registers.read(kAsicId));
	const uint8_t sensor = TRY(registers.read(kSensorKind));
	const bool known = asic == kAsicIdCpia2 && (sensor & (kSensorKindsCif | kSensorKindVga));
	if (known) {
		TRY(registers.write(kPortDirection, { 0 }));
		TRY(registers.write(kPortData, { 0 }));
	}
	TRY(registers.write(kPower, { 0 }));
	if (!known)
		return fail(ENOTSUP, "it is no CPiA2 that we know (chip {:02x}, sensor {:02x})", asic,
			    sensor);

	auto rules = std::make_shared<Cpia2Rules>(*product.variant, sensor == kSensorKindVga);
	return std::make_unique<Cpia2Bridge>(device, std::move(rules), product.hasLamps, std::move(patch));
}

Result<std::vector<uint8_t>> loadPatch(const std::string &path)
{
	constexpr char kRemedy[] = "only the STV0672 needs this patch; take it from the linux-firmware "
				   "project, or name it with --firmware";
	const Result<std::string> file = readFile(path, kLargestPatch);
	if (!file)
		return fail(ENOTSUP, "{}; {}", file.error().reason, kRemedy);

	const std::vector<uint8_t> patch(file->begin(), file->end());
	if (patch.size() <= kAddressBytes ||
	    (patch[0] << 8 | patch[1]) + patch.size() - kAddressBytes > 0x10000)
		return fail(ENOTSUP, "{}: not a load address followed by code; {}", path, kRemedy);
	return patch;
}

} // namespace sn9c::bridge::cpia2
