// SPDX-License-Identifier: GPL-2.0-or-later
/* The video node's format, crop and frame interval. */
#include "ioctl/fields.h"
#include "ioctl/mappings.h"
#include "ioctl/table.h"

namespace sn9c::ioctl {

namespace {

using camera::Pipeline;
using camera::PixelFormat;

constexpr Size kSmallest = camera::ScalerRules::kSmallest;

/*
 * The V4L2 plugins of PipeWire and GStreamer. Given a range, the first offers its smallest size, and the
 * second allows every size only the frame rates of the largest.
 */
constexpr std::string_view kMenuReaders[] = { "/libspa-v4l2.so", "/libgstvideo4linux2.so" };

Result<const PixelFormat *> offeredFormat(const Call &call, uint32_t fourcc)
{
	const PixelFormat *format = camera::findPixelFormat(call.camera().caps(), fourcc);
	if (!format)
		return fail(EINVAL, "the camera does not offer {}", fourccName(fourcc));
	return format;
}

void report(const Pipeline &pipeline, v4l2_format &arg)
{
	const PixelFormat &format = pipeline.format();
	zero(arg.fmt);
	v4l2_pix_format &pix = arg.fmt.pix;
	pix.width = pipeline.size().width;
	pix.height = pipeline.size().height;
	pix.pixelformat = format.fourcc;
	pix.field = V4L2_FIELD_NONE;
	pix.bytesperline = pix.width * format.pixelBytes;
	pix.sizeimage = pipeline.imageBytes();
	pix.colorspace =
		format.encoding == decode::Encoding::Jpeg ? V4L2_COLORSPACE_JPEG : V4L2_COLORSPACE_SRGB;
	pix.priv = V4L2_PIX_FMT_PRIV_MAGIC;
	if (format.layout == decode::Layout::Grey || format.encoding == decode::Encoding::I420)
		pix.quantization = V4L2_QUANTIZATION_FULL_RANGE;
}

template<class Arg>
Status fetchMappings(Call &call, Arg &)
{
	if (call.device.options().forceMunmap)
		call.mapsBuffers = TRY(call.request.hasMapped(call.device.names()[NodeKind::Mmap].path()));
	return {};
}

/* The old driver's second rule: the same number of buffers is allocated again at the new size. */
Status reallocate(Call &call, const Pipeline &pipeline)
{
	Capture &capture = call.capture();
	if (capture.owner() != &call.handle)
		return fail(EBUSY, "another open file owns the buffers");
	if (call.mapsBuffers)
		return fail(EBUSY, "unmap the buffers first, as --force-munmap demands");

	const Capture::Method method = capture.queue().method();
	const uint32_t count = capture.queue().count();
	const bool streaming = call.camera().streaming();
	capture.release();
	TRY(call.camera().setPipeline(pipeline));

	/* A reader's buffers come back with its next read(). One that is blocked gets them here. */
	call.device.wake();
	if (method == Capture::Method::Read)
		return {};
	TRY(capture.allocate(call.handle, method, count, pipeline.imageBytes()));
	return streaming ? capture.start() : Status();
}

/* A pan is the one change that buffers and a running stream survive. */
Status apply(Call &call, const Pipeline &pipeline, bool pan)
{
	if (!call.capture().owner())
		return call.camera().setPipeline(pipeline);
	if (call.device.options().oldRules && !(pan && call.camera().streaming()))
		return reallocate(call, pipeline);
	if (!pan)
		return fail(EBUSY, "buffers are allocated for the present format");
	return call.camera().setPipeline(pipeline);
}

Status enumerateFormats(Call &call, v4l2_fmtdesc &arg)
{
	TRY(checkCaptureType(arg.type));
	const PixelFormat *format = TRY(itemAt(camera::pixelFormats(call.camera().caps()), arg.index));
	arg = { .index = arg.index, .type = arg.type, .pixelformat = format->fourcc };
	arg.flags = format->compressed() ? V4L2_FMT_FLAG_COMPRESSED : 0;
	setText(arg.description, format->description);
	return {};
}

/* Chromium, which has to use the mmap node, takes nothing but a menu. */
bool listsRange(const Call &call)
{
	const FrameSizes sizes = call.device.options().frameSizes;
	return sizes == FrameSizes::Range ||
	       (sizes == FrameSizes::ByNode && call.handle.kind == NodeKind::Video);
}

Status fetchMenuReader(Call &call, v4l2_frmsizeenum &)
{
	if (listsRange(call) && call.device.options().frameSizes == FrameSizes::ByNode)
		call.needsMenuOfSizes = mapsAny(call.request, kMenuReaders);
	return {};
}

Status enumerateSizes(Call &call, v4l2_frmsizeenum &arg)
{
	const bridge::Capabilities &caps = call.camera().caps();
	const PixelFormat *format = TRY(offeredFormat(call, arg.pixel_format));
	arg = { .index = arg.index, .pixel_format = arg.pixel_format };

	if (listsRange(call) && !call.needsMenuOfSizes && format->scalable()) {
		arg.type = V4L2_FRMSIZE_TYPE_STEPWISE;
		const std::array ranges{ v4l2_frmsize_stepwise{ kSmallest.width, uint32_t(caps.array.width),
								2, kSmallest.height,
								uint32_t(caps.array.height), 2 } };
		arg.stepwise = TRY(itemAt(ranges, arg.index));
		return {};
	}

	const Size size = TRY(itemAt(camera::listedSizes(caps, *format), arg.index));
	arg.type = V4L2_FRMSIZE_TYPE_DISCRETE;
	arg.discrete = { uint32_t(size.width), uint32_t(size.height) };
	return {};
}

Status enumerateIntervals(Call &call, v4l2_frmivalenum &arg)
{
	TRY(offeredFormat(call, arg.pixel_format));
	const Size size = toSize(arg.width, arg.height);
	Pipeline pipeline = call.pipeline();
	pipeline.setFormat(arg.pixel_format, size);
	if (pipeline.size() != size)
		return fail(EINVAL, "the format does not come in this size");

	const Interval interval = TRY(itemAt(pipeline.intervals(), arg.index));
	arg = { arg.index, arg.pixel_format, arg.width, arg.height, V4L2_FRMIVAL_TYPE_DISCRETE };
	arg.discrete = toV4l2(interval);
	return {};
}

Status getFormat(Call &call, v4l2_format &arg)
{
	TRY(checkCaptureType(arg.type));
	report(call.pipeline(), arg);
	return {};
}

Result<Pipeline> negotiate(const Call &call, v4l2_format &arg)
{
	TRY(checkCaptureType(arg.type));
	Pipeline pipeline = call.pipeline();
	pipeline.setFormat(arg.fmt.pix.pixelformat, toSize(arg.fmt.pix.width, arg.fmt.pix.height));
	report(pipeline, arg);
	return pipeline;
}

Status tryFormat(Call &call, v4l2_format &arg)
{
	TRY(negotiate(call, arg));
	return {};
}

Status setFormat(Call &call, v4l2_format &arg)
{
	TRY(apply(call, TRY(negotiate(call, arg)), false));
	call.device.setFormatSize(call.pipeline().size());
	return {};
}

/* The selection interface takes the multi-planar type as a synonym. */
Status checkSelectionType(uint32_t type)
{
	return type == V4L2_BUF_TYPE_VIDEO_CAPTURE_MPLANE ? Status() : checkCaptureType(type);
}

Status cropCapabilities(Call &call, v4l2_cropcap &arg)
{
	TRY(checkSelectionType(arg.type));
	arg.bounds = toV4l2(Rect::whole(call.camera().caps().array));
	arg.defrect = toV4l2(call.camera().caps().defaultCrop());
	arg.pixelaspect = { 1, 1 };
	return {};
}

Status changeCrop(Call &call, const Rect &crop, bool alwaysFollowPolicy)
{
	Pipeline pipeline = call.pipeline();
	const bool pan = crop.size() == pipeline.crop().size();
	const bool keepScale = pan && (call.capture().owner() || !alwaysFollowPolicy);
	pipeline.setCrop(crop, keepScale ? camera::CropPolicy::KeepScale : call.device.options().cropPolicy);
	return apply(call, pipeline, pan && pipeline.size() == call.pipeline().size());
}

Status getCrop(Call &call, v4l2_crop &arg)
{
	TRY(checkSelectionType(arg.type));
	arg.c = toV4l2(call.pipeline().crop());
	return {};
}

/* The SN9C1xx document has every S_CROP reset the scale, so programs use it for just that. */
Status setCrop(Call &call, v4l2_crop &arg)
{
	TRY(checkSelectionType(arg.type));
	return changeCrop(call, call.pipeline().fitCrop(toRect(arg.c), Rounding::Nearest), true);
}

Status getSelection(Call &call, v4l2_selection &arg)
{
	TRY(checkSelectionType(arg.type));
	zero(arg.reserved);
	switch (arg.target) {
	case V4L2_SEL_TGT_CROP:
		arg.r = toV4l2(call.pipeline().crop());
		return {};
	case V4L2_SEL_TGT_CROP_DEFAULT:
		arg.r = toV4l2(call.camera().caps().defaultCrop());
		return {};
	case V4L2_SEL_TGT_CROP_BOUNDS:
	case V4L2_SEL_TGT_NATIVE_SIZE:
		arg.r = toV4l2(Rect::whole(call.camera().caps().array));
		return {};
	default:
		return fail(EINVAL, "the video node has no target {:#x}", arg.target);
	}
}

/*
 * A node that lists a range of sizes says that it scales, and a scaler keeps its output if it can. Unless
 * the range was asked for, we do so only where v4l2-compliance insists: after S_FMT to the smallest size.
 */
bool selectionKeepsSize(const Call &call)
{
	return call.device.options().frameSizes == FrameSizes::Range ||
	       (listsRange(call) && call.device.formatSize() == kSmallest &&
		call.pipeline().size() == kSmallest);
}

Status setSelection(Call &call, v4l2_selection &arg)
{
	TRY(checkSelectionType(arg.type));
	if (arg.target != V4L2_SEL_TGT_CROP)
		return fail(EINVAL, "only the crop can be set");

	const Rect wanted = toRect(arg.r);
	const Rect crop = call.pipeline().fitCrop(wanted, toRounding(arg.flags));
	if (((arg.flags & V4L2_SEL_FLAG_GE) && !crop.size().covers(wanted.size())) ||
	    ((arg.flags & V4L2_SEL_FLAG_LE) && !wanted.size().covers(crop.size())))
		return fail(ERANGE, "the nearest crop is {}x{}, which the flags rule out", crop.width,
			    crop.height);

	Pipeline scaled = call.pipeline();
	const bool resized = crop.size() != scaled.crop().size();
	if (resized && selectionKeepsSize(call) && scaled.setCropAtSameSize(crop))
		TRY(apply(call, scaled, false));
	else
		TRY(changeCrop(call, crop, false));
	return getSelection(call, arg);
}

Status getParameters(Call &call, v4l2_streamparm &arg)
{
	TRY(checkCaptureType(arg.type));
	zero(arg.parm);
	arg.parm.capture.capability = V4L2_CAP_TIMEPERFRAME;
	arg.parm.capture.timeperframe = toV4l2(call.camera().interval());
	arg.parm.capture.readbuffers = call.handle.kind == NodeKind::Video ? Capture::kReadBuffers : 0;
	return {};
}

Status setParameters(Call &call, v4l2_streamparm &arg)
{
	TRY(checkCaptureType(arg.type));
	Pipeline pipeline = call.pipeline();
	pipeline.setInterval(toInterval(arg.parm.capture.timeperframe));
	TRY(call.camera().setPipeline(pipeline));
	return getParameters(call, arg);
}

constexpr Ioctl kIoctls[] = {
	row<VIDIOC_ENUM_FMT, enumerateFormats>("VIDIOC_ENUM_FMT", kQuery),
	row<VIDIOC_ENUM_FRAMESIZES, enumerateSizes, fetchMenuReader>("VIDIOC_ENUM_FRAMESIZES", kQuery),
	row<VIDIOC_ENUM_FRAMEINTERVALS, enumerateIntervals>("VIDIOC_ENUM_FRAMEINTERVALS", kQuery),
	row<VIDIOC_G_FMT, getFormat>("VIDIOC_G_FMT", kQuery),
	row<VIDIOC_TRY_FMT, tryFormat>("VIDIOC_TRY_FMT", kQuery),
	row<VIDIOC_S_FMT, setFormat, fetchMappings<v4l2_format>>("VIDIOC_S_FMT", kChanges),
	row<VIDIOC_CROPCAP, cropCapabilities>("VIDIOC_CROPCAP", kQuery),
	row<VIDIOC_G_CROP, getCrop>("VIDIOC_G_CROP", kQuery),
	row<VIDIOC_S_CROP, setCrop, fetchMappings<v4l2_crop>>("VIDIOC_S_CROP", kChanges),
	row<VIDIOC_G_SELECTION, getSelection>("VIDIOC_G_SELECTION", kQuery),
	row<VIDIOC_S_SELECTION, setSelection, fetchMappings<v4l2_selection>>("VIDIOC_S_SELECTION", kChanges),
	row<VIDIOC_G_PARM, getParameters>("VIDIOC_G_PARM", kQuery),
	row<VIDIOC_S_PARM, setParameters>("VIDIOC_S_PARM", kChanges),
};

} // namespace

std::span<const Ioctl> formatIoctls()
{
	return kIoctls;
}

} // namespace sn9c::ioctl
