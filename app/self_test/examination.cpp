// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/self_test/examination.h"

#include <fmt/format.h>

#include "base/algorithm.h"
#include "ioctl/control_view.h"
#include "ioctl/describe.h"
#include "usb/recorder.h"

namespace sn9c::app::self_test {

namespace {

using Verdict = Finding::Verdict;

/* For automatic exposure to find its level, which it then keeps from stream to stream. */
constexpr auto kSettlingTime = 1500ms;
constexpr auto kMeasuringTime = 700ms;
constexpr unsigned kMeasuredFrames = 6;
/* A control takes effect after the frames that are under way. */
constexpr unsigned kControlDelayFrames = 4;
/* Small, so that frames come quickly, and large enough to judge. */
constexpr Size kQuickSize{ 320, 240 };
/* Of one stream: all of it at full speed, and six frames of 1280x1024. Two of these fit an e-mail. */
constexpr size_t kMostRecordedBytes = 8 << 20;

/* The automatic loops would undo what the other controls do. These values stop them. */
constexpr std::pair<uint32_t, int> kManual[] = {
	{ V4L2_CID_AUTOGAIN, 0 },
	{ V4L2_CID_EXPOSURE_AUTO, V4L2_EXPOSURE_MANUAL },
	{ V4L2_CID_AUTO_WHITE_BALANCE, 0 },
};

Finding failure(const Error &error)
{
	return { Verdict::Fails, "no picture", error.reason };
}

} // namespace

Examination::Examination(Viewer &viewer, usb::Recorder &recorder, Transcript &transcript)
	: viewer_(viewer), recorder_(recorder), transcript_(transcript),
	  formats_(camera::pixelFormats(viewer.caps())),
	  sizes_(camera::listedSizes(viewer.caps(), *formats_.front()))
{
	settings_ = viewer.ask([](const camera::Camera &camera) {
		const ioctl::ControlView view(camera, ioctl::NodeKind::Video);
		std::vector<Setting> all;
		for (const ioctl::ControlView::Entry &entry : view.entries()) {
			if (entry.entity)
				all.push_back({ *entry.entity, view.describe(entry) });
		}
		return all;
	});
}

bool Examination::goesOn()
{
	return !endIsAsked() && viewer_.connected();
}

void Examination::note(const std::string &name, const Finding &finding)
{
	if (!goesOn())
		return;
	steps_.push_back({ name, finding });

	constexpr const char *kWords[] = { "ok", "doubt", "FAILS" };
	std::vector<std::string> numbers;
	while (snapshotsNoted_ < snapshots_.size())
		numbers.push_back(fmt::format("#{}", ++snapshotsNoted_));
	transcript_.say("[{:2}/{}] {:6}{}: {}{}{}", steps_.size(),
			sizes_.size() + formats_.size() + settings_.size(), kWords[int(finding.verdict)],
			name, finding.figures, numbers.empty() ? "" : "  ", fmt::join(numbers, " "));
}

Finding Examination::tryStream(const camera::PixelFormat &format, Size size, bool record)
{
	/* Between two streams, so that the recording holds none in part. */
	viewer_.stop();
	recorder_.limitVideo(record ? kMostRecordedBytes : 0);
	if (const Status started = viewer_.start(format.fourcc, size); !started)
		return failure(started.error());

	/* What is refused before the first picture counts only if none follows. */
	Observation seen = viewer_.watch(1, snapshots_.empty() ? kSettlingTime : 0s);
	if (seen.snapshot)
		seen = viewer_.watch(kMeasuredFrames, kMeasuringTime);
	if (seen.snapshot)
		snapshots_.push_back(*seen.snapshot);
	return judgeStream(seen, format.layout.has_value());
}

/* The recording stays short: it has the stream that is asked for, and the first other one that fails. */
void Examination::checkStream(const std::string &name, const camera::PixelFormat &format, Size size,
			      bool record)
{
	if (!goesOn())
		return;
	const Finding finding = tryStream(format, size, record);
	if (finding.verdict == Verdict::Fails && !std::exchange(failureRecorded_, true) && !record)
		tryStream(format, size, true);
	note(name, finding);
}

Status Examination::set(const Setting &setting, int64_t value)
{
	const camera::ControlChange change{ setting.entity, setting.control.id, int(value) };
	return viewer_.ask([&](camera::Camera &camera) { return camera.setControls({ &change, 1 }); });
}

Result<Snapshot> Examination::lookWith(const Setting &setting, int64_t value)
{
	TRY(set(setting, value));
	const Observation seen = viewer_.watch(kControlDelayFrames, 0s);
	if (seen.frames < kControlDelayFrames || !seen.snapshot)
		return fail(EIO, "the pictures stop at a value of {}", value);
	return snapshots_.emplace_back(*seen.snapshot);
}

Finding Examination::tryControl(const Setting &setting)
{
	for (const auto &[id, value] : kManual) {
		const Setting *loop =
			findIf(settings_, [id = id](const Setting &other) { return other.control.id == id; });
		if (const Status stopped = loop ? set(*loop, value) : Status(); !stopped)
			return failure(stopped.error());
	}

	const v4l2_query_ext_ctrl &control = setting.control;
	const int before = viewer_.ask([&](const camera::Camera &camera) {
		const ioctl::ControlView view(camera, ioctl::NodeKind::Video);
		return view.value(*view.find(control.id));
	});
	const Result<Snapshot> low = lookWith(setting, control.minimum);
	const Result<Snapshot> high = low ? lookWith(setting, control.maximum) : low;
	const Status restored = set(setting, before);
	if (!high)
		return failure(high.error());
	return restored ? judgeControl(control.id, *low, *high) : failure(restored.error());
}

void Examination::checkControls(Size size)
{
	if (!goesOn())
		return;
	viewer_.stop();
	recorder_.limitVideo(0);
	if (!viewer_.start(formats_.front()->fourcc, size) || !viewer_.watch(1, kSettlingTime).snapshot)
		return note("the controls",
			    { Verdict::Fails, "not tried", "there is no picture to try them on" });

	for (const Setting &setting : settings_) {
		if (goesOn())
			note(fmt::format("control {}", setting.control.name), tryControl(setting));
	}
}

void Examination::run()
{
	/* The one that is recorded, so that a replay shows a picture to a program that asks for nothing. */
	const Size defaultSize = camera::Pipeline(viewer_.caps()).size();
	std::vector<Size> working;
	for (const Size size : sizes_) {
		checkStream(fmt::format("size {}x{}", size.width, size.height), *formats_.front(), size,
			    size == defaultSize);
		if (!steps_.empty() && steps_.back().finding.verdict != Verdict::Fails)
			working.push_back(size);
	}
	if (working.empty()) {
		if (goesOn())
			transcript_.say("No size works, so the formats and the controls are not tried.");
		return;
	}

	const Size quick = cheapest(working, [](Size size) { return misfit(size, kQuickSize); });
	for (const camera::PixelFormat *format : formats_) {
		const Size size = cheapest(camera::listedSizes(viewer_.caps(), *format),
					   [&](Size listed) { return misfit(listed, quick); });
		checkStream("format " + ioctl::fourccName(format->fourcc), *format, size, false);
	}
	checkControls(quick);
}

bool Examination::conclude()
{
	const auto count = [this](Verdict verdict) {
		return std::count_if(steps_.begin(), steps_.end(),
				     [verdict](const Step &step) { return step.finding.verdict == verdict; });
	};
	const bool connected = viewer_.connected();
	const bool blank = std::all_of(snapshots_.begin(), snapshots_.end(), isBlank);

	transcript_.say("");
	if (!connected)
		transcript_.say("The camera went away during the test. Check its cable, and run this again.");
	else if (snapshots_.empty())
		transcript_.say("This camera does not work: it gives no picture.");
	else if (blank)
		transcript_.say("This camera sends frames, but they are all blank. Unless its lens is "
				"covered, it does not work.");
	else if (count(Verdict::Fails))
		transcript_.say("This camera works in part: {} of {} checks failed.", count(Verdict::Fails),
				steps_.size());
	else
		transcript_.say("This camera works: every size and format gives a picture, and every control "
				"can be set.");

	for (const Verdict verdict : { Verdict::Fails, Verdict::Doubtful }) {
		std::map<std::string, std::vector<std::string>> byComplaint;
		for (const Step &step : steps_) {
			if (step.finding.verdict == verdict)
				byComplaint[step.finding.complaint].push_back(step.name);
		}
		for (const auto &[complaint, names] : byComplaint)
			transcript_.say("  {}, as {}\n    {}",
					verdict == Verdict::Fails ? "Not working" : "In doubt", complaint,
					fmt::join(names, "; "));
	}
	return connected && !blank && !count(Verdict::Fails);
}

} // namespace sn9c::app::self_test
