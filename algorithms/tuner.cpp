// SPDX-License-Identifier: GPL-2.0-or-later
#include "algorithms/tuner.h"

#include "algorithms/adjust.h"
#include "algorithms/denoise.h"
#include "algorithms/exposure.h"
#include "algorithms/white_balance.h"

namespace sn9c::algorithms {

namespace {

/* Frames that nobody needs decoded are sampled only now and then. */
constexpr int kMostUnsampledFrames = 2;

} // namespace

Tuner::Tuner(const bridge::Capabilities &caps) : context_(caps)
{
	/* Exposure comes after white balance, whose gains brighten the picture. */
	if (!caps.monochrome())
		algorithms_.push_back(std::make_unique<WhiteBalance>());
	algorithms_.push_back(std::make_unique<Exposure>());
	algorithms_.push_back(std::make_unique<Denoise>());
	algorithms_.push_back(std::make_unique<Adjust>());
	for (const auto &algorithm : algorithms_)
		algorithm->addControls(context_);
}

void Tuner::controlSet(uint32_t id)
{
	for (const auto &algorithm : algorithms_)
		algorithm->controlSet(context_, id);
}

void Tuner::start(Clock::time_point now)
{
	context_.starting = true;
	context_.started = now;
	gatherer_.restart();
	for (const auto &algorithm : algorithms_)
		algorithm->start(context_);
}

bool Tuner::wantsPreview() const
{
	const Algorithm::Need urgent = unsampledFrames_ < kMostUnsampledFrames ? Algorithm::Need::Preview
									       : Algorithm::Need::Statistics;
	return context_.starting ||
	       std::any_of(algorithms_.begin(), algorithms_.end(),
			   [&](const auto &algorithm) { return algorithm->need(context_) >= urgent; });
}

void Tuner::process(const bridge::FrameInfo &frame, const decode::Samples *samples)
{
	std::optional<Statistics> statistics;
	if (samples)
		statistics = gatherer_.gather(*samples, decode::isYcbcr(context_.mode.encoding));
	unsampledFrames_ = samples ? 0 : std::min(unsampledFrames_ + 1, kMostUnsampledFrames);

	for (const auto &algorithm : algorithms_)
		algorithm->process(context_, frame, statistics ? &*statistics : nullptr);
	if (samples && std::all_of(algorithms_.begin(), algorithms_.end(),
				   [&](const auto &algorithm) { return algorithm->ready(context_); }))
		context_.starting = false;
}

decode::Corrections Tuner::corrections() const
{
	decode::Corrections corrections;
	for (const auto &algorithm : algorithms_)
		algorithm->prepare(context_, corrections);
	return corrections;
}

} // namespace sn9c::algorithms
