// SPDX-License-Identifier: GPL-2.0-or-later
#include "webcam/descriptors.h"

#include <linux/usb/ch9.h>
#include <linux/usb/video.h>

namespace sn9c::webcam {

namespace {

/* That of the kernel's own software webcam. The camera's would attract its kernel driver, and us. */
constexpr usb::Id kId{ 0x1d6b, 0x0102 };

constexpr uint16_t kUsbVersion = 0x0200, kClassVersion = 0x0110;
constexpr uint8_t kNoString = 0;
constexpr uint16_t kStatusSize = 16;
/* 1024 bytes, and two more transactions in each microframe. */
constexpr uint16_t kVideoPacketSize = 2 << 11 | kPayloadSize / 3;

constexpr uint8_t kYuy2Guid[] = { 'Y',  'U',  'Y',  '2',  0x00, 0x00, 0x10, 0x00,
				  0x80, 0x00, 0x00, 0xaa, 0x00, 0x38, 0x9b, 0x71 };

/* One descriptor, written field by field. It keeps its own length. */
class Descriptor
{
public:
	explicit Descriptor(uint8_t type) : bytes_{ 2, type } {}

	Descriptor &add(std::span<const uint8_t> bytes)
	{
		append(bytes_, bytes);
		bytes_[0] = bytes_.size();
		return *this;
	}
	Descriptor &u8(uint8_t value) { return add(littleEndian(value, 1)); }
	Descriptor &u16(uint16_t value) { return add(littleEndian(value, 2)); }
	Descriptor &u32(uint32_t value) { return add(littleEndian(value, 4)); }
	Descriptor &unit(Unit id) { return u8(uint8_t(id)); }
	/* Fields whose features we do not have. */
	Descriptor &zeros(size_t count) { return add(Bytes(count)); }

	operator Bytes() const { return bytes_; }

private:
	Bytes bytes_;
};

Descriptor ofClass(uint8_t subtype)
{
	return Descriptor(USB_DT_CS_INTERFACE).u8(subtype);
}

Bytes join(std::initializer_list<Bytes> parts)
{
	Bytes bytes;
	for (const Bytes &part : parts)
		append(bytes, part);
	return bytes;
}

/* Fills in the field in which the first descriptor counts itself and those that follow. */
Bytes withTotal(size_t offset, Bytes bytes)
{
	std::copy_n(littleEndian(bytes.size(), 2).begin(), 2, bytes.begin() + offset);
	return bytes;
}

Bytes interface(int number, int alternate, int endpoints, uint8_t subclass)
{
	Descriptor descriptor(USB_DT_INTERFACE);
	descriptor.u8(number).u8(alternate).u8(endpoints);
	return descriptor.u8(USB_CLASS_VIDEO).u8(subclass).u8(UVC_PC_PROTOCOL_UNDEFINED).u8(kNoString);
}

/* Its size, then a bit for each control of the unit. */
Bytes bitmap(std::span<const Control> controls, Unit unit, size_t leastSize)
{
	Bytes bits(leastSize);
	for (const Control &control : controls) {
		if (control.place.unit != unit)
			continue;
		bits.resize(std::max<size_t>(bits.size(), control.place.bit / 8 + 1));
		bits[control.place.bit / 8] |= 1 << control.place.bit % 8;
	}
	return join({ littleEndian(bits.size(), 1), bits });
}

Bytes controlInterface(std::span<const Control> controls)
{
	constexpr size_t kTotalOffset = 5, kFocalLengths = 6;
	constexpr uint8_t kEvery16Ms = 8;
	const int extensions = std::count_if(controls.begin(), controls.end(), [](const Control &control) {
		return control.place.unit == Unit::Extension;
	});

	Descriptor header = ofClass(UVC_VC_HEADER);
	header.u16(kClassVersion).u16(0).u32(kClockFrequency).u8(1).u8(kStreamInterface);

	Descriptor camera = ofClass(UVC_VC_INPUT_TERMINAL);
	camera.unit(Unit::Camera).u16(UVC_ITT_CAMERA).zeros(1).u8(kNoString).zeros(kFocalLengths);
	camera.add(bitmap(controls, Unit::Camera, 3));

	Descriptor processing = ofClass(UVC_VC_PROCESSING_UNIT);
	processing.unit(Unit::Processing).unit(Unit::Camera).zeros(2);
	processing.add(bitmap(controls, Unit::Processing, 2)).u8(kNoString).zeros(1);

	Descriptor extension = ofClass(UVC_VC_EXTENSION_UNIT);
	extension.unit(Unit::Extension).add(kExtensionGuid).u8(extensions).u8(1).unit(Unit::Processing);
	extension.add(bitmap(controls, Unit::Extension, 1)).u8(kNoString);

	Descriptor output = ofClass(UVC_VC_OUTPUT_TERMINAL);
	output.unit(Unit::Output).u16(UVC_TT_STREAMING).zeros(1).unit(Unit::Extension).u8(kNoString);

	Descriptor status(USB_DT_ENDPOINT);
	status.u8(kStatusEndpoint).u8(USB_ENDPOINT_XFER_INT).u16(kStatusSize).u8(kEvery16Ms);

	return join({ interface(kControlInterface, 0, 1, UVC_SC_VIDEOCONTROL),
		      withTotal(kTotalOffset, join({ header, camera, processing, extension, output })),
		      status, Descriptor(USB_DT_CS_ENDPOINT).u8(UVC_EP_INTERRUPT).u16(kStatusSize) });
}

Bytes describeFrame(uint8_t subtype, int number, const Frame &frame)
{
	const auto bitRate = [&](Interval interval) {
		return uint32_t(8 * frame.bytes / interval.seconds());
	};

	Descriptor descriptor = ofClass(subtype);
	descriptor.u8(number).zeros(1).u16(frame.size.width).u16(frame.size.height);
	descriptor.u32(bitRate(frame.intervals.back()))
		.u32(bitRate(frame.intervals.front()))
		.u32(frame.bytes);
	descriptor.u32(ticks(frame.intervals.front())).u8(frame.intervals.size());
	for (const Interval interval : frame.intervals)
		descriptor.u32(ticks(interval));
	return descriptor;
}

Bytes describeFormat(int number, const Format &format)
{
	constexpr uint8_t kBitsPerPixel = 16;
	constexpr uint8_t kSrgbPrimaries = 1, kSrgbTransfer = 7, kBt601Matrix = 4;
	const bool jpeg = format.fourcc == V4L2_PIX_FMT_MJPEG;

	Descriptor head = ofClass(jpeg ? UVC_VS_FORMAT_MJPEG : UVC_VS_FORMAT_UNCOMPRESSED);
	head.u8(number).u8(format.frames.size());
	if (jpeg)
		head.zeros(1);
	else
		head.add(kYuy2Guid).u8(kBitsPerPixel);

	Bytes bytes = head.u8(format.defaultFrame() + 1).zeros(4);
	for (size_t i = 0; i < format.frames.size(); i++)
		append(bytes, describeFrame(jpeg ? UVC_VS_FRAME_MJPEG : UVC_VS_FRAME_UNCOMPRESSED, i + 1,
					    format.frames[i]));
	return join(
		{ bytes, ofClass(UVC_VS_COLORFORMAT).u8(kSrgbPrimaries).u8(kSrgbTransfer).u8(kBt601Matrix) });
}

/* Isochronous, because only so does the host tell us when it starts and stops. */
Bytes streamInterface(std::span<const Format> formats)
{
	constexpr size_t kTotalOffset = 4, kStillImageFields = 3;

	Descriptor header = ofClass(UVC_VS_INPUT_HEADER);
	header.u8(formats.size()).u16(0).u8(kVideoEndpoint).zeros(1).unit(Unit::Output);
	Bytes bytes = header.zeros(kStillImageFields).u8(1).zeros(formats.size());
	for (size_t i = 0; i < formats.size(); i++)
		append(bytes, describeFormat(i + 1, formats[i]));

	Descriptor video(USB_DT_ENDPOINT);
	video.u8(kVideoEndpoint)
		.u8(USB_ENDPOINT_XFER_ISOC | USB_ENDPOINT_SYNC_ASYNC)
		.u16(kVideoPacketSize)
		.u8(1);

	return join({ interface(kStreamInterface, 0, 0, UVC_SC_VIDEOSTREAMING),
		      withTotal(kTotalOffset, bytes),
		      interface(kStreamInterface, 1, 1, UVC_SC_VIDEOSTREAMING), video });
}

} // namespace

Bytes describe(std::span<const Format> formats, std::span<const Control> controls)
{
	constexpr uint8_t kCommonSubclass = 2, kAssociationProtocol = 1, kControlPacketSize = 64;
	constexpr uint8_t kInterfaces = 2, kMaker = 1, kName = 2, kSerial = 3;
	constexpr uint16_t kRelease = 0x0100;
	constexpr size_t kTotalOffset = 2;

	Descriptor device(USB_DT_DEVICE);
	device.u16(kUsbVersion).u8(USB_CLASS_MISC).u8(kCommonSubclass).u8(kAssociationProtocol);
	device.u8(kControlPacketSize).u16(kId.vendor).u16(kId.product).u16(kRelease);
	device.u8(kMaker).u8(kName).u8(kSerial).u8(1);

	Descriptor configuration(USB_DT_CONFIG);
	configuration.u16(0).u8(kInterfaces).u8(1).u8(kNoString).u8(USB_CONFIG_ATT_ONE).zeros(1);

	Descriptor association(USB_DT_INTERFACE_ASSOCIATION);
	association.u8(kControlInterface).u8(kInterfaces).u8(USB_CLASS_VIDEO);
	association.u8(UVC_SC_VIDEO_INTERFACE_COLLECTION).u8(UVC_PC_PROTOCOL_UNDEFINED).u8(kNoString);

	return join({ device,
		      withTotal(kTotalOffset, join({ configuration, association, controlInterface(controls),
						     streamInterface(formats) })) });
}

} // namespace sn9c::webcam
