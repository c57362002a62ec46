// SPDX-License-Identifier: GPL-2.0-or-later
#include "sensor/driver.h"

#include "base/algorithm.h"

namespace sn9c::sensor {

Status Driver::transfer(const Write &write)
{
	const bool turnsPage = write.address == sensor_.port.pageSelect;
	if (turnsPage)
		page_.reset();
	TRY(bus_.write(write.address, std::span(write.data).first(write.count)));
	if (turnsPage)
		page_ = write.data[sensor_.port.registerBytes - 1];
	if (write.settleMs)
		bus_.wait(std::chrono::milliseconds(write.settleMs));
	return {};
}

Write Driver::toRegister(uint8_t address, uint32_t value) const
{
	return sensor_.port.registerBytes == 2 ? word(address, int(value)) : Write(address, { int(value) });
}

Result<Write> Driver::completed(Write write)
{
	const uint32_t kept = TRY(readRegister(write.address)) & write.kept;
	for (int i = 0; i < write.count; i++)
		write.data[i] |= kept >> 8 * (write.count - 1 - i);
	return write;
}

Status Driver::send(std::span<const Write> writes)
{
	for (const Write &write : writes) {
		if (write.page && write.page != page_)
			TRY(transfer(toRegister(sensor_.port.pageSelect.value(), *write.page)));
		TRY(transfer(write.kept ? TRY(completed(write)) : write));
	}
	return {};
}

void Driver::forget()
{
	sent_.clear();
	page_.reset();
}

Status Driver::activate(const Recipe &recipe)
{
	std::vector<uint8_t> ignored(recipe.wakeRead);
	return ignored.empty() ? Status() : bus_.read(0, ignored);
}

/* One register a transfer, which is all that the SN9C102's datasheet allows. */
Result<uint16_t> Driver::readIdentity()
{
	TRY(send(sensor_.identity.select));
	uint16_t answer = 0;
	for (int i = 0; i < sensor_.identity.bytes / sensor_.port.registerBytes; i++)
		answer = answer << 8 | TRY(readRegister(sensor_.identity.address + i));
	return answer;
}

Status Driver::run(const Program &program)
{
	/* After an error nobody knows what has arrived, so the next run sends everything. */
	const std::vector<Write> before = std::exchange(sent_, {});
	for (const Write &write : program.writes) {
		if (!contains(before, write))
			TRY(send({ &write, 1 }));
	}
	if (before != program.writes)
		TRY(send(sensor_.commit));
	sent_ = program.writes;
	return {};
}

Result<uint32_t> Driver::readRegister(uint8_t address)
{
	if (!sensor_.port.readable)
		return fail(EIO, "the {} cannot be read", sensor_.name);
	std::array<uint8_t, 2> bytes{};
	TRY(bus_.read(address, std::span(bytes).last(sensor_.port.registerBytes)));
	return bytes[0] << 8 | bytes[1];
}

Status Driver::writeRegister(uint8_t address, uint32_t value)
{
	return transfer(toRegister(address, value));
}

} // namespace sn9c::sensor
