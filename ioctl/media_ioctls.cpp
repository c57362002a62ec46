// SPDX-License-Identifier: GPL-2.0-or-later
/* The media controller: a fixed chain of four entities, in the old interface and in the new. */
#include <sys/sysmacros.h>

#include "ioctl/fields.h"
#include "ioctl/table.h"

namespace sn9c::ioctl {

namespace {

struct Entity {
	NodeKind node;
	uint32_t function;
	/* What MEDIA_IOC_ENUM_ENTITIES says, which knows fewer functions. */
	uint32_t legacyType;
};

/* Entity n has the id n + 1. Its source feeds the sink of the next. */
constexpr Entity kChain[] = {
	{ NodeKind::Sensor, MEDIA_ENT_F_CAM_SENSOR, MEDIA_ENT_F_CAM_SENSOR },
	{ NodeKind::Bridge, MEDIA_ENT_F_VID_IF_BRIDGE, MEDIA_ENT_F_V4L2_SUBDEV_UNKNOWN },
	{ NodeKind::Scaler, MEDIA_ENT_F_PROC_VIDEO_SCALER, MEDIA_ENT_F_V4L2_SUBDEV_UNKNOWN },
	{ NodeKind::Video, MEDIA_ENT_F_IO_V4L, MEDIA_ENT_F_IO_V4L },
};
constexpr uint32_t kFirst = 1;
constexpr uint32_t kLast = std::size(kChain);

constexpr uint32_t kLinkFlags = MEDIA_LNK_FL_ENABLED | MEDIA_LNK_FL_IMMUTABLE;

/* As in the kernel, the top byte of an id tells what kind of object it names. */
constexpr uint32_t kPadIds = 1 << 24;
constexpr uint32_t kLinkIds = 2 << 24;
constexpr uint32_t kInterfaceIds = 3 << 24;

const Entity &entityOf(uint32_t id)
{
	return kChain[id - kFirst];
}

uint32_t flagsOf(uint32_t id)
{
	return id == kLast ? MEDIA_ENT_FL_DEFAULT : 0;
}

std::vector<media_pad_desc> padsOf(uint32_t id)
{
	std::vector<media_pad_desc> pads;
	if (id != kFirst)
		pads.push_back({ id, 0, MEDIA_PAD_FL_SINK });
	if (id != kLast)
		pads.push_back({ id, uint16_t(pads.size()), MEDIA_PAD_FL_SOURCE });
	return pads;
}

std::vector<media_link_desc> linksFrom(uint32_t id)
{
	if (id == kLast)
		return {};
	return { { padsOf(id).back(), padsOf(id + 1).front(), kLinkFlags } };
}

uint32_t idOf(const media_pad_desc &pad)
{
	return kPadIds | pad.entity << 4 | pad.index;
}

bool isSamePad(const media_pad_desc &a, const media_pad_desc &b)
{
	return a.entity == b.entity && a.index == b.index;
}

Status checkEntity(uint32_t id)
{
	if (id < kFirst || id > kLast)
		return fail(EINVAL, "there is no entity {}", id);
	return {};
}

/* Has an array copied to the caller, after those that the call has already left to be copied. */
template<class T>
void copyOut(Call &call, uint64_t address, std::vector<T> items)
{
	if (!address)
		return;
	call.finish = [&call, address, items = std::move(items), earlier = call.finish]() mutable -> Status {
		if (earlier)
			TRY(earlier());
		return call.request.writeMemory(address, bytesOf(std::span(items)));
	};
}

Status deviceInfo(Call &call, media_device_info &arg)
{
	zero(arg);
	setText(arg.driver, kDriverName);
	setText(arg.model, call.device.cardName(NodeKind::Media));
	setText(arg.bus_info, call.device.busInfo());
	arg.media_version = arg.driver_version = kApiVersion;
	arg.hw_revision = call.camera().description().release;
	return {};
}

Status enumerateEntities(Call &call, media_entity_desc &arg)
{
	const uint32_t id = arg.id & MEDIA_ENT_ID_FLAG_NEXT ? (arg.id & ~MEDIA_ENT_ID_FLAG_NEXT) + 1 : arg.id;
	TRY(checkEntity(id));

	const dev_t number = call.device.names()[entityOf(id).node].number;
	zero(arg);
	arg.id = id;
	setText(arg.name, call.device.entityName(entityOf(id).node));
	arg.type = entityOf(id).legacyType;
	arg.flags = flagsOf(id);
	arg.pads = padsOf(id).size();
	arg.links = linksFrom(id).size();
	arg.dev = { major(number), minor(number) };
	return {};
}

Status enumerateLinks(Call &call, media_links_enum &arg)
{
	TRY(checkEntity(arg.entity));
	zero(arg.reserved);
	copyOut(call, uintptr_t(arg.pads), padsOf(arg.entity));
	copyOut(call, uintptr_t(arg.links), linksFrom(arg.entity));
	return {};
}

Status setUpLink(Call &, media_link_desc &arg)
{
	TRY(checkEntity(arg.source.entity));
	for (const media_link_desc &link : linksFrom(arg.source.entity)) {
		if (!isSamePad(link.source, arg.source) || !isSamePad(link.sink, arg.sink))
			continue;
		if (arg.flags != kLinkFlags)
			return fail(EINVAL, "the link is immutable");
		arg = link;
		return {};
	}
	return fail(EINVAL, "there is no such link");
}

/* A caller that gives no address asks only for the number of items. */
template<class T>
Status offer(Call &call, uint64_t address, uint32_t room, std::vector<T> items)
{
	if (address && room < items.size())
		return fail(ENOSPC, "an array has room for {} of {} items", room, items.size());
	copyOut(call, address, std::move(items));
	return {};
}

Status getTopology(Call &call, media_v2_topology &arg)
{
	std::vector<media_v2_entity> entities;
	std::vector<media_v2_interface> interfaces;
	std::vector<media_v2_pad> pads;
	std::vector<media_v2_link> links;

	for (uint32_t id = kFirst; id <= kLast; id++) {
		entities.push_back({ .id = id, .function = entityOf(id).function, .flags = flagsOf(id) });
		setText(entities.back().name, call.device.entityName(entityOf(id).node));

		const dev_t number = call.device.names()[entityOf(id).node].number;
		media_v2_interface &interface = interfaces.emplace_back();
		zero(interface);
		interface.id = kInterfaceIds | id;
		interface.intf_type = id == kLast ? MEDIA_INTF_T_V4L_VIDEO : MEDIA_INTF_T_V4L_SUBDEV;
		interface.devnode = { major(number), minor(number) };
		links.push_back({ uint32_t(kLinkIds | links.size()), kInterfaceIds | id, id,
				  kLinkFlags | MEDIA_LNK_FL_INTERFACE_LINK });

		for (const media_pad_desc &pad : padsOf(id))
			pads.push_back({ idOf(pad), id, pad.flags, pad.index });
		for (const media_link_desc &link : linksFrom(id))
			links.push_back({ uint32_t(kLinkIds | links.size()), idOf(link.source),
					  idOf(link.sink), link.flags });
	}

	TRY(offer(call, arg.ptr_entities, arg.num_entities, entities));
	TRY(offer(call, arg.ptr_interfaces, arg.num_interfaces, interfaces));
	TRY(offer(call, arg.ptr_pads, arg.num_pads, pads));
	TRY(offer(call, arg.ptr_links, arg.num_links, links));
	arg = { .topology_version = 1,
		.num_entities = uint32_t(entities.size()),
		.ptr_entities = arg.ptr_entities,
		.num_interfaces = uint32_t(interfaces.size()),
		.ptr_interfaces = arg.ptr_interfaces,
		.num_pads = uint32_t(pads.size()),
		.ptr_pads = arg.ptr_pads,
		.num_links = uint32_t(links.size()),
		.ptr_links = arg.ptr_links };
	return {};
}

constexpr Ioctl kIoctls[] = {
	row<MEDIA_IOC_DEVICE_INFO, deviceInfo>("MEDIA_IOC_DEVICE_INFO"),
	row<MEDIA_IOC_ENUM_ENTITIES, enumerateEntities>("MEDIA_IOC_ENUM_ENTITIES"),
	row<MEDIA_IOC_ENUM_LINKS, enumerateLinks>("MEDIA_IOC_ENUM_LINKS"),
	row<MEDIA_IOC_SETUP_LINK, setUpLink>("MEDIA_IOC_SETUP_LINK"),
	row<MEDIA_IOC_G_TOPOLOGY, getTopology>("MEDIA_IOC_G_TOPOLOGY"),
};

} // namespace

std::span<const Ioctl> mediaIoctls()
{
	return kIoctls;
}

} // namespace sn9c::ioctl
