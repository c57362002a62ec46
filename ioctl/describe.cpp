// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/describe.h"

#include <cstring>

#include <fmt/core.h>

#include "base/text.h"

namespace sn9c::ioctl {

namespace {

/* By value, because fmt takes references and several of the structures are packed. */
template<class... Args>
std::string text(fmt::format_string<Args &...> format, Args... args)
{
	return fmt::format(format, args...);
}

template<class Char, size_t Length>
std::string quoted(const Char (&field)[Length])
{
	const char *start = reinterpret_cast<const char *>(field);
	return '"' + printable({ start, strnlen(start, Length) }) + '"';
}

std::string rectangle(const v4l2_rect &r)
{
	return text("({},{})/{}x{}", r.left, r.top, r.width, r.height);
}

std::string fraction(const v4l2_fract &f)
{
	return text("{}/{}", f.numerator, f.denominator);
}

template<class Arg>
std::string pad(const Arg &a)
{
	return text("pad={} {}", a.pad, a.which == V4L2_SUBDEV_FORMAT_TRY ? "try" : "active");
}

} // namespace

std::string fourccName(uint32_t fourcc)
{
	const char letters[] = { char(fourcc), char(fourcc >> 8), char(fourcc >> 16), char(fourcc >> 24) };
	return printable({ letters, sizeof letters });
}

std::string describe(uint32_t value)
{
	return text("{}", value);
}
std::string describe(const Locate &a)
{
	return text("offset={:#x} length={} path={}", a.offset, a.length, quoted(a.path));
}
std::string describe(const v4l2_buffer &a)
{
	return text("type={} memory={} index={} flags={:#x} length={} bytesused={} sequence={}", a.type,
		    a.memory, a.index, a.flags, a.length, a.bytesused, a.sequence);
}
std::string describe(const v4l2_capability &a)
{
	return text("card={} caps={:#x}", quoted(a.card), a.device_caps);
}
std::string describe(const v4l2_control &a)
{
	return text("id={:#x} value={}", a.id, a.value);
}
std::string describe(const v4l2_create_buffers &a)
{
	return text("memory={} index={} count={} {}", a.memory, a.index, a.count, describe(a.format));
}
std::string describe(const v4l2_crop &a)
{
	return text("type={} {}", a.type, rectangle(a.c));
}
std::string describe(const v4l2_cropcap &a)
{
	return text("type={} bounds={}", a.type, rectangle(a.bounds));
}
std::string describe(const v4l2_dbg_chip_info &a)
{
	return text("match={}:{} name={}", a.match.type, a.match.addr, quoted(a.name));
}
std::string describe(const v4l2_dbg_register &a)
{
	return text("match={}:{} reg={:#x} val={:#x}", a.match.type, a.match.addr, a.reg, a.val);
}
std::string describe(const v4l2_event &a)
{
	return text("type={} id={:#x} sequence={} pending={}", a.type, a.id, a.sequence, a.pending);
}
std::string describe(const v4l2_event_subscription &a)
{
	return text("type={} id={:#x} flags={:#x}", a.type, a.id, a.flags);
}
std::string describe(const v4l2_ext_controls &a)
{
	return text("which={:#x} count={} error_idx={}", a.which, a.count, a.error_idx);
}
std::string describe(const v4l2_fmtdesc &a)
{
	return text("type={} index={} {}", a.type, a.index, fourccName(a.pixelformat));
}
std::string describe(const v4l2_format &a)
{
	return text("type={} {} {}x{} sizeimage={}", a.type, fourccName(a.fmt.pix.pixelformat),
		    a.fmt.pix.width, a.fmt.pix.height, a.fmt.pix.sizeimage);
}
std::string describe(const v4l2_frmivalenum &a)
{
	return text("{} {}x{} index={} {}", fourccName(a.pixel_format), a.width, a.height, a.index,
		    fraction(a.discrete));
}
std::string describe(const v4l2_frmsizeenum &a)
{
	const v4l2_frmsize_stepwise &range = a.stepwise;
	const std::string sizes = a.type == V4L2_FRMSIZE_TYPE_STEPWISE
					  ? text("{}x{} to {}x{}", range.min_width, range.min_height,
						 range.max_width, range.max_height)
					  : text("{}x{}", a.discrete.width, a.discrete.height);
	return text("{} index={} {}", fourccName(a.pixel_format), a.index, sizes);
}
std::string describe(const v4l2_input &a)
{
	return text("index={} name={}", a.index, quoted(a.name));
}
std::string describe(const v4l2_jpegcompression &a)
{
	return text("quality={}", a.quality);
}
std::string describe(const v4l2_query_ext_ctrl &a)
{
	return text("id={:#x} name={}", a.id, quoted(a.name));
}
std::string describe(const v4l2_queryctrl &a)
{
	return text("id={:#x} name={}", a.id, quoted(a.name));
}
std::string describe(const v4l2_querymenu &a)
{
	return text("id={:#x} index={} name={}", a.id, a.index, quoted(a.name));
}
std::string describe(const v4l2_requestbuffers &a)
{
	return text("type={} memory={} count={}", a.type, a.memory, a.count);
}
std::string describe(const v4l2_selection &a)
{
	return text("type={} target={:#x} flags={:#x} {}", a.type, a.target, a.flags, rectangle(a.r));
}
std::string describe(const v4l2_streamparm &a)
{
	return text("type={} interval={}", a.type, fraction(a.parm.capture.timeperframe));
}
std::string describe(const v4l2_subdev_capability &a)
{
	return text("version={:#x}", a.version);
}
std::string describe(const v4l2_subdev_crop &a)
{
	return text("{} {}", pad(a), rectangle(a.rect));
}
std::string describe(const v4l2_subdev_format &a)
{
	return text("{} code={:#x} {}x{}", pad(a), a.format.code, a.format.width, a.format.height);
}
std::string describe(const ClientCapabilities &a)
{
	return text("capabilities={:#x}", a.capabilities);
}
std::string describe(const FrameInterval &a)
{
	return text("pad={} which={} {}", a.pad, a.which, fraction(a.interval));
}
std::string describe(const v4l2_subdev_frame_interval_enum &a)
{
	return text("{} code={:#x} {}x{} index={} {}", pad(a), a.code, a.width, a.height, a.index,
		    fraction(a.interval));
}
std::string describe(const v4l2_subdev_frame_size_enum &a)
{
	return text("{} code={:#x} index={} max={}x{}", pad(a), a.code, a.index, a.max_width, a.max_height);
}
std::string describe(const v4l2_subdev_mbus_code_enum &a)
{
	return text("{} index={} code={:#x}", pad(a), a.index, a.code);
}
std::string describe(const v4l2_subdev_selection &a)
{
	return text("{} target={:#x} flags={:#x} {}", pad(a), a.target, a.flags, rectangle(a.r));
}
std::string describe(const media_device_info &a)
{
	return text("model={}", quoted(a.model));
}
std::string describe(const media_entity_desc &a)
{
	return text("id={:#x} name={}", a.id, quoted(a.name));
}
std::string describe(const media_link_desc &a)
{
	return text("{}:{} -> {}:{} flags={:#x}", a.source.entity, a.source.index, a.sink.entity,
		    a.sink.index, a.flags);
}
std::string describe(const media_links_enum &a)
{
	return text("entity={}", a.entity);
}
std::string describe(const media_v2_topology &a)
{
	return text("entities={} interfaces={} pads={} links={}", a.num_entities, a.num_interfaces,
		    a.num_pads, a.num_links);
}

} // namespace sn9c::ioctl
