// SPDX-License-Identifier: GPL-2.0-or-later
/* Which thread runs what, and in which order. */
#include <future>
#include <thread>

#include "base/event_loop.h"
#include "base/strand.h"
#include "ioctl/fields.h"
#include "ioctl/table.h"
#include "tests/unit/driver/support.h"

using namespace sn9c;
using namespace sn9c::test;

namespace {

struct Threads {
	~Threads() { CHECK(loop->stop(60s)); }

	std::shared_ptr<EventLoop> loop = EventLoop::create().take();
	std::shared_ptr<Strand> strand = std::make_shared<Strand>(loop);
};

} // namespace

TEST_CASE_FIXTURE(Threads, "an idle strand lends a caller's thread only to that caller's task")
{
	std::thread::id first, second;
	strand->runOrPost([&] {
		first = std::this_thread::get_id();
		strand->post([&] { second = std::this_thread::get_id(); });
	});
	CHECK((first == std::this_thread::get_id()));

	strand->run([] {});
	CHECK((second != first && second != std::thread::id()));
}

TEST_CASE_FIXTURE(Threads, "a busy strand keeps the order and holds up neither callers nor other strands")
{
	std::promise<void> release;
	std::string order;
	strand->post([&] {
		release.get_future().wait();
		order += 'a';
	});
	strand->runOrPost([&] { order += 'b'; });
	std::make_shared<Strand>(loop)->run([&] { release.set_value(); });

	strand->run([&] { order += 'c'; });
	CHECK(order == "abc");
}

TEST_CASE_FIXTURE(Threads, "a strand's tasks never overlap")
{
	constexpr int kRounds = 20000;
	int count = 0;
	const auto contend = [&] {
		for (int i = 0; i < kRounds; i++) {
			strand->runOrPost([&] { count++; });
			strand->post([&] { count++; });
		}
	};
	std::thread other(contend);
	contend();
	other.join();

	strand->run([] {});
	CHECK(count == 4 * kRounds);
}

TEST_CASE("the ioctls that never wait cause no USB traffic and take no time")
{
	for (const char *model : kFamilies) {
		const auto rig = rigFor(model);
		Client client(*rig);
		REQUIRE(client.start() == 0);
		const size_t transfers = rig->transfers().size();
		const Clock::time_point start = rig->now();

		int answered = 0;
		for (const ioctl::NodeKind kind : ioctl::kNodeKinds) {
			const auto file = rig->open(kind);
			for (const ioctl::Ioctl &row : ioctl::ioctlsOf(kind)) {
				if (!row.policy.neverWaits)
					continue;
				/* An index, a buffer type or ACTIVE, and a control. */
				for (const uint32_t first : { 0, 1, V4L2_CID_GAIN }) {
					std::vector<uint32_t> words(_IOC_SIZE(row.command) / 4);
					words.front() = first;
					const auto request = rig->start(*file, row.command,
									ioctl::bytesOf(std::span(words)));
					answered += request->code == 0;
				}
			}
		}
		CHECK(answered > 60);
		CHECK(rig->transfers().size() == transfers);
		CHECK(rig->now() == start);
	}
}
