// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <vector>

#include "decode/picture.h"

namespace sn9c::decode {

/* Does the crop, shrink and crop of a Plan, in the layout of its output. */
class Scaler
{
public:
	explicit Scaler(const Plan &plan);

	/* Where the decoder puts the whole picture. run() overwrites it. */
	Picture input() { return { whole_.data(), plan_.input, plan_.layout }; }
	void run(const Picture &output);

private:
	bool shrinks() const { return plan_.scaled != plan_.inputCrop.size(); }

	Plan plan_;
	std::vector<uint8_t> whole_;
	std::vector<uint8_t> cropped_;
	std::vector<uint8_t> spare_;
};

} // namespace sn9c::decode
