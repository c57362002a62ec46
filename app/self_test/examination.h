// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include <linux/videodev2.h>

#include "app/self_test/findings.h"
#include "app/self_test/transcript.h"

namespace sn9c::usb {
class Recorder;
}

namespace sn9c::app::self_test {

/* Takes one camera through each size, format and control, with a line for each. */
class Examination
{
public:
	Examination(Viewer &viewer, usb::Recorder &recorder, Transcript &transcript);

	void run();
	/* Says what works, and returns false if anything does not. */
	bool conclude();
	/* In the order of the numbers in the lines. */
	std::span<const Snapshot> snapshots() const { return snapshots_; }

private:
	struct Setting {
		camera::Entity entity;
		v4l2_query_ext_ctrl control;
	};
	struct Step {
		std::string name;
		Finding finding;
	};

	bool goesOn();
	void note(const std::string &name, const Finding &finding);
	Finding tryStream(const camera::PixelFormat &format, Size size, bool record);
	void checkStream(const std::string &name, const camera::PixelFormat &format, Size size, bool record);
	Status set(const Setting &setting, int64_t value);
	Result<Snapshot> lookWith(const Setting &setting, int64_t value);
	Finding tryControl(const Setting &setting);
	void checkControls(Size size);

	Viewer &viewer_;
	usb::Recorder &recorder_;
	Transcript &transcript_;

	const std::vector<const camera::PixelFormat *> formats_;
	const std::vector<Size> sizes_;
	std::vector<Setting> settings_;

	std::vector<Step> steps_;
	std::vector<Snapshot> snapshots_;
	size_t snapshotsNoted_ = 0;
	bool failureRecorded_ = false;
};

} // namespace sn9c::app::self_test
