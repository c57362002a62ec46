// SPDX-License-Identifier: GPL-2.0-or-later
#include "ioctl/pad.h"

namespace sn9c::ioctl {

using camera::Entity;

Result<Pad> Pad::find(Call &call, uint32_t which, uint32_t index)
{
	if (which != V4L2_SUBDEV_FORMAT_TRY && which != V4L2_SUBDEV_FORMAT_ACTIVE)
		return fail(EINVAL, "`which` is neither TRY nor ACTIVE");
	const NodeKind kind = call.handle.kind;
	if (index > (kind == NodeKind::Sensor ? 0 : 1))
		return fail(EINVAL, "there is no pad {}", index);

	const Role source = kind == NodeKind::Bridge ? Role::BridgeSource : Role::ScalerSource;
	const Role role = kind == NodeKind::Sensor ? Role::SensorSource : index == 0 ? Role::Sink : source;
	return Pad(call, which == V4L2_SUBDEV_FORMAT_ACTIVE, role);
}

Pad::Pad(Call &call, bool active, Role role)
	: call_(call), active_(active), role_(role),
	  entity_(call.handle.kind == NodeKind::Scaler ? Entity::Scaler : Entity::Bridge),
	  bridgeRules_(call.camera().caps()), scalerRules_(call.camera().caps()),
	  stage_(active ? call.pipeline().stage(entity_) : call.handle.tryStage.value_or(rules().initial()))
{}

const camera::StageRules &Pad::rules() const
{
	if (entity_ == Entity::Scaler)
		return scalerRules_;
	return bridgeRules_;
}

std::vector<uint32_t> Pad::codes() const
{
	return role_ == Role::Sink || role_ == Role::SensorSource ? rules().sinkCodes()
								  : rules().sourceCodes(stage_);
}

std::vector<camera::SizeRange> Pad::sizes() const
{
	if (role_ == Role::Sink || role_ == Role::SensorSource)
		return { rules().sinkSizes() };
	return rules().sourceSizes(stage_);
}

camera::PadFormat Pad::format() const
{
	return role_ == Role::Sink || role_ == Role::SensorSource ? stage_.sink : stage_.source();
}

Status Pad::setFormat(const camera::PadFormat &format)
{
	if (role_ == Role::SensorSource)
		return {};
	if (role_ == Role::Sink)
		rules().setSink(stage_, format);
	else
		rules().setSourceCode(stage_, format.code);
	return store();
}

Result<Rect> Pad::selection(uint32_t target) const
{
	const bool cropLimit = target == V4L2_SEL_TGT_CROP_DEFAULT || target == V4L2_SEL_TGT_CROP_BOUNDS;
	const bool composeLimit =
		target == V4L2_SEL_TGT_COMPOSE_DEFAULT || target == V4L2_SEL_TGT_COMPOSE_BOUNDS;

	if (role_ == Role::SensorSource &&
	    (cropLimit || target == V4L2_SEL_TGT_CROP || target == V4L2_SEL_TGT_NATIVE_SIZE))
		return Rect::whole(stage_.sink.size);

	if (role_ == Role::Sink) {
		if (target == V4L2_SEL_TGT_CROP)
			return stage_.crop;
		if (target == V4L2_SEL_TGT_COMPOSE)
			return Rect::whole(stage_.compose);
		if (cropLimit || composeLimit)
			return Rect::whole(cropLimit ? stage_.sink.size : stage_.crop.size());
	}

	if (role_ == Role::ScalerSource && (cropLimit || target == V4L2_SEL_TGT_CROP))
		return cropLimit ? Rect::whole(stage_.compose) : stage_.sourceCrop;
	return fail(EINVAL, "this pad has no target {:#x}", target);
}

Status Pad::setSelection(uint32_t target, const Rect &wanted, camera::Adjust adjust)
{
	TRY(selection(target));
	if (target != V4L2_SEL_TGT_CROP && target != V4L2_SEL_TGT_COMPOSE)
		return fail(EINVAL, "target {:#x} cannot be set", target);

	if (role_ == Role::SensorSource)
		return {};
	if (role_ == Role::ScalerSource)
		scalerRules_.setSourceCrop(stage_, wanted, adjust);
	else if (target == V4L2_SEL_TGT_CROP)
		rules().setCrop(stage_, wanted, adjust);
	else
		rules().setCompose(stage_, wanted.size(), adjust);
	return store();
}

Status Pad::store()
{
	if (!active_) {
		call_.handle.tryStage = stage_;
		return {};
	}

	camera::Pipeline pipeline = call_.pipeline();
	pipeline.setStage(entity_, stage_);
	if (const Status valid = pipeline.validate(); !valid && call_.camera().streaming())
		return fail(EBUSY, "this would break the running stream: {}", valid.error().reason);
	return call_.camera().setPipeline(pipeline);
}

} // namespace sn9c::ioctl
