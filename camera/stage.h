// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <vector>

#include "bridge/bridge.h"

namespace sn9c::camera {

enum class Entity { Sensor, Bridge, Scaler };

struct PadFormat {
	Size size;
	uint32_t code = 0;

	bool operator==(const PadFormat &) const = default;
};

/* The steps of image processing inside one sub-device, from its sink pad to its source pad. */
struct Stage {
	PadFormat sink;
	Rect crop;
	Size compose;
	Rect sourceCrop;
	uint32_t sourceCode = 0;

	PadFormat source() const { return { sourceCrop.size(), sourceCode }; }
	bool operator==(const Stage &) const = default;
};

struct Adjust {
	Rounding rounding = Rounding::Nearest;
	/* Leave the later steps alone, and adjust the request to suit them instead. */
	bool keepConfig = false;
};

struct SizeRange {
	Size smallest, largest;
};

/*
 * What one sub-device allows. The setters adjust the request and propagate it towards the source; they
 * touch nothing but the Stage, so a TRY state and the ACTIVE one go through the same code.
 */
class StageRules
{
public:
	virtual ~StageRules() = default;

	virtual Stage initial() const = 0;

	virtual std::vector<uint32_t> sinkCodes() const = 0;
	virtual SizeRange sinkSizes() const = 0;
	virtual std::vector<uint32_t> sourceCodes(const Stage &stage) const = 0;
	virtual std::vector<SizeRange> sourceSizes(const Stage &stage) const = 0;

	virtual void setSink(Stage &stage, const PadFormat &format) const = 0;
	virtual void setCrop(Stage &stage, const Rect &wanted, Adjust adjust) const = 0;
	virtual void setCompose(Stage &stage, Size wanted, Adjust adjust) const = 0;
	/* The source pad's size comes from the steps before it, so only its code can be set. */
	void setSourceCode(Stage &stage, uint32_t code) const;
};

class BridgeRules : public StageRules
{
public:
	explicit BridgeRules(const bridge::Capabilities &caps) : caps_(caps) {}

	Stage initial() const override;
	std::vector<uint32_t> sinkCodes() const override;
	SizeRange sinkSizes() const override;
	std::vector<uint32_t> sourceCodes(const Stage &stage) const override;
	std::vector<SizeRange> sourceSizes(const Stage &stage) const override;
	void setSink(Stage &stage, const PadFormat &format) const override;
	void setCrop(Stage &stage, const Rect &wanted, Adjust adjust) const override;
	void setCompose(Stage &stage, Size wanted, Adjust adjust) const override;

private:
	void compose(Stage &stage, Size size) const;

	const bridge::Capabilities &caps_;
};

class ScalerRules : public StageRules
{
public:
	static constexpr Size kSmallest{ 16, 16 };

	explicit ScalerRules(const bridge::Capabilities &caps) : caps_(caps) {}

	Stage initial() const override;
	std::vector<uint32_t> sinkCodes() const override;
	SizeRange sinkSizes() const override;
	std::vector<uint32_t> sourceCodes(const Stage &stage) const override;
	std::vector<SizeRange> sourceSizes(const Stage &stage) const override;
	void setSink(Stage &stage, const PadFormat &format) const override;
	void setCrop(Stage &stage, const Rect &wanted, Adjust adjust) const override;
	void setCompose(Stage &stage, Size wanted, Adjust adjust) const override;
	void setSourceCrop(Stage &stage, const Rect &wanted, Adjust adjust) const;

private:
	void commit(Stage &stage, Stage changed, Adjust adjust) const;

	const bridge::Capabilities &caps_;
};

} // namespace sn9c::camera
