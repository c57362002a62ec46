// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/sonix/stream.h"

#include <algorithm>
#include <utility>

namespace sn9c::sim::sonix {

namespace {

/* After so long without a request the host is taken to have stopped, and the frames between are not made. */
constexpr Time kLongestPause = 200ms;

} // namespace

Stream::Stream(const Framing &framing, const Oddities &oddities, std::shared_ptr<Scene> scene,
	       std::shared_ptr<Renderer> renderer)
	: framing_(framing), oddities_(oddities), scene_(std::move(scene)), renderer_(std::move(renderer))
{}

void Stream::follow(Time now, const Controller &bridge)
{
	if (!bridge.videoOn()) {
		if (!framing_.pauses || !frame_)
			stop();
	} else if (!since_ && bridge.shot(1, now)) {
		since_ = now;
	}
}

void Stream::stop()
{
	fifo_.clear();
	headers_.clear();
	since_.reset();
	frame_.reset();
	report_ = { .counter = report_.counter };
}

size_t Stream::fill(Time now, Controller &bridge, double light, std::span<uint8_t> packet)
{
	if (now - std::exchange(lastPacket_, now) > kLongestPause && frame_) {
		stop();
		since_ = start_;
	}

	/* The packet leaves while the bytes of its interval arrive. */
	const size_t capacity = framing_.fifoSize + packet.size();
	for (bool running = frame_ || join(now, bridge, light, packet.size()); running;) {
		produce(now, bridge, capacity);
		if (now < start_ + period_)
			break;
		running = begin(start_ + period_, bridge, light, packet.size());
	}

	const size_t size = nextPacketSize(packet.size());
	std::copy_n(fifo_.begin(), size, packet.begin());
	fifo_.erase(fifo_.begin(), fifo_.begin() + size);
	std::erase_if(headers_, [&](size_t place) { return place < size; });
	for (size_t &place : headers_)
		place -= size;
	return size;
}

size_t Stream::nextPacketSize(size_t most) const
{
	size_t size = std::min(fifo_.size(), most);
	for (const size_t place : headers_)
		if (place > 0)
			size = std::min(size, place);

	if (framing_.holdsBackFf && report_.encoding == Encoding::Jpeg)
		for (int held = 0; held < 2 && size > 1 && fifo_[size - 1] == 0xff; held++)
			size--;
	return size;
}

/* Of the frames that nobody fetched, the FIFO holds the start of the first. The present one is lost. */
bool Stream::join(Time now, Controller &bridge, double light, size_t packetSize)
{
	if (!begin(since_.value_or(now), bridge, light, packetSize))
		return false;
	if (now - start_ >= period_) {
		produce(start_ + reading_ - 1us, bridge, framing_.fifoSize);
		report_.overflowed = true;
		start_ = now - (now - start_) % period_;
	}
	return true;
}

bool Stream::begin(Time start, Controller &bridge, double light, size_t packetSize)
{
	auto shot = bridge.shot(light, start);
	if (!shot) {
		frame_.reset();
		since_.reset();
		return false;
	}

	report_.encoding = shot->settings.encoding;
	if (report_.encoding == Encoding::Huffman)
		shot->settings.rowBudget = packetSize * shot->reading.count() / Time(1ms).count() /
					   shot->settings.view.size().height;
	frame_ = renderer_->render(scene_->picture(shot->array, start), shot->settings);
	if (oddities_.padding || oddities_.missingBytes) {
		const auto altered = std::make_shared<Frame>(*frame_);
		alterEnd(altered->bytes, report_.encoding == Encoding::Jpeg, oddities_);
		frame_ = altered;
	}

	bridge.sensor().meter(frame_->sensorLevel);
	start_ = start;
	period_ = shot->period;
	reading_ = shot->reading;
	produced_ = 0;
	blanking_ = false;
	if (framing_.headerFirst)
		pushHeader(bridge);
	return true;
}

size_t Stream::bytesRead(Time now) const
{
	const size_t all = frame_->bytes.size();
	const Time passed = now - start_;
	if (passed >= reading_)
		return all;
	if (frame_->rowEnds.empty())
		return all * passed.count() / reading_.count();
	const size_t rows = frame_->rowEnds.size() * passed.count() / reading_.count();
	return rows ? std::min<size_t>(frame_->rowEnds[rows - 1], all) : 0;
}

void Stream::produce(Time now, const Controller &bridge, size_t capacity)
{
	if (blanking_)
		return;

	if (!report_.overflowed) {
		const size_t due = bytesRead(now) - produced_;
		const size_t room = capacity - std::min(capacity, fifo_.size());
		const auto next = frame_->bytes.begin() + produced_;
		fifo_.insert(fifo_.end(), next, next + std::min(due, room));
		report_.overflowed = due > room;
		produced_ += due;
	}

	if (now >= start_ + reading_) {
		blanking_ = true;
		report_.luma = frame_->luma;
		report_.coarseness = frame_->coarseness;
		if (!framing_.headerFirst)
			pushHeader(bridge);
	}
}

/* A header gets through even when the FIFO is full, at the cost of the newest data. */
void Stream::pushHeader(const Controller &bridge)
{
	const std::vector<uint8_t> header = bridge.header(report_);
	if (report_.overflowed)
		fifo_.resize(std::min(fifo_.size(), framing_.fifoSize - header.size()));
	if (framing_.headerStartsPacket) {
		std::erase_if(headers_, [&](size_t place) { return place >= fifo_.size(); });
		headers_.push_back(fifo_.size());
	}
	fifo_.insert(fifo_.end(), header.begin(), header.end());
	report_.counter++;
	report_.overflowed = false;
}

} // namespace sn9c::sim::sonix
