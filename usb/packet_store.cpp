// SPDX-License-Identifier: GPL-2.0-or-later
#include "usb/packet_store.h"

#include <cstdlib>
#include <cstring>

#include <fcntl.h>

#include "base/log.h"

namespace sn9c::usb {

namespace {

/* A short recording, such as the self-test's, needs no file. */
constexpr size_t kMostInMemory = 16 << 20;

/* Comes before each packet's data. */
struct Label {
	uint16_t length;
	uint16_t intact;
};

/* /tmp is often in memory itself. */
std::string temporaryFolder()
{
	const char *chosen = std::getenv("TMPDIR");
	return chosen && *chosen ? chosen : "/var/tmp";
}

} // namespace

void PacketStore::append(const Packet &packet)
{
	const Label label{ uint16_t(packet.data.size()), packet.intact };
	if (!fileFailed_ && latest_.size() + sizeof label + label.length > kMostInMemory) {
		if (const Status spilled = spill(); !spilled) {
			log::error(
				"{}; the recording stays in memory, unless TMPDIR names a folder with room",
				spilled.error().reason);
			fileFailed_ = true;
		}
	}

	const auto *labelBytes = reinterpret_cast<const uint8_t *>(&label);
	latest_.insert(latest_.end(), labelBytes, labelBytes + sizeof label);
	latest_.insert(latest_.end(), packet.data.begin(), packet.data.end());
}

Status PacketStore::spill()
{
	const std::string folder = temporaryFolder();
	if (!file_) {
		std::string path = folder + "/sn9c-replay-XXXXXX";
		file_.reset(mkostemp(path.data(), O_CLOEXEC));
		if (!file_)
			return systemError("cannot create a file in " + folder);
		unlink(path.c_str());
	}

	for (std::span<const uint8_t> rest = latest_; !rest.empty();) {
		const ssize_t count = write(file_.get(), rest.data(), rest.size());
		if (count < 0)
			return systemError("cannot write a file in " + folder);
		rest = rest.subspan(count);
	}
	inFile_ = end();
	latest_.clear();
	return {};
}

Status PacketStore::copy(Position from, void *to, size_t bytes) const
{
	if (from >= inFile_)
		std::memcpy(to, &latest_[from - inFile_], bytes);
	else if (pread(file_.get(), to, bytes, off_t(from)) != ssize_t(bytes))
		return fail(EIO, "cannot read the recording back from its file in {}", temporaryFolder());
	return {};
}

Result<Packet> PacketStore::read(Position &position, std::vector<uint8_t> &buffer) const
{
	Label label{};
	TRY(copy(position, &label, sizeof label));
	buffer.resize(label.length);
	if (label.length)
		TRY(copy(position + sizeof label, buffer.data(), label.length));
	position += sizeof label + label.length;
	return Packet{ buffer, bool(label.intact) };
}

} // namespace sn9c::usb
