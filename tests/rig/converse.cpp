// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * usage: converse COMMAND...
 * Prints what the driver says to a simulated camera, in the form of tests/e2e/conversation.py. Each command
 * is one argument:
 *   mark TEXT
 *   probe MODEL PATCH_FILE
 *   start FOURCC WIDTH HEIGHT LEFT TOP CROP_WIDTH CROP_HEIGHT
 *   control video|bridge ID VALUE|minimum|maximum|default
 *   stop
 */
#include <fmt/format.h>

#include "base/log.h"
#include "base/text.h"
#include "tests/rig/client.h"

using namespace sn9c;

namespace {

class Session
{
public:
	Status obey(std::string_view command)
	{
		words_ = split(command, ' ');
		const std::string_view verb = words_.front();
		if (verb == "mark") {
			fmt::print("{}\n", command);
			return {};
		}
		if (verb == "probe")
			return probe();
		if (!client_)
			return fail(EINVAL, "the probe comes first");
		if (verb == "start")
			return start();
		if (verb == "control")
			return control();
		return verb == "stop" ? checked(client_->stop()) : fail(EINVAL, "there is no such command");
	}

	void mute() { muted_ = true; }

private:
	static Status checked(int code) { return code ? fail(code, "errno {}", code) : Status(); }

	Result<int> number(size_t index) const
	{
		if (const std::optional<int> value = parseSigned(words_.at(index)))
			return *value;
		return fail(EINVAL, "'{}' is not a number", words_.at(index));
	}

	Status probe()
	{
		test::Rig::Config config;
		config.attach = { .patchFile = std::string(words_.at(2)) };
		config.narrate = [this](const std::string &line) {
			if (!muted_)
				fmt::print("{}\n", line);
		};
		rig_ = TRY(test::Rig::create(words_.at(1), config));
		client_.emplace(*rig_);
		client_->setControl(V4L2_CID_AUTOGAIN, 0);
		return {};
	}

	Status start()
	{
		const std::string_view name = words_.at(1);
		const Size size{ TRY(number(2)), TRY(number(3)) };
		const Rect crop{ TRY(number(4)), TRY(number(5)), TRY(number(6)), TRY(number(7)) };
		TRY(checked(client_->setCrop(crop)));
		const v4l2_pix_format format =
			client_->setFormat(v4l2_fourcc(name.at(0), name.at(1), name.at(2), name.at(3)), size);
		if (Size{ int(format.width), int(format.height) } != size)
			return fail(EINVAL, "the driver chose {}x{}", format.width, format.height);
		return checked(client_->start());
	}

	/* A control that the bridge lacks is looked for on the video node. */
	Status control()
	{
		v4l2_queryctrl query{ .id = uint32_t(TRY(number(2))) };
		auto node = rig_->open(words_.at(1) == "bridge" ? ioctl::NodeKind::Bridge
								: ioctl::NodeKind::Video);
		if (rig_->call(*node, VIDIOC_QUERYCTRL, &query) != 0) {
			node = rig_->open();
			TRY(checked(rig_->call(*node, VIDIOC_QUERYCTRL, &query)));
		}

		const std::string_view value = words_.at(3);
		v4l2_control control{ query.id, value == "minimum"   ? query.minimum
						: value == "maximum" ? query.maximum
						: value == "default" ? query.default_value
								     : TRY(number(3)) };
		return checked(rig_->call(*node, VIDIOC_S_CTRL, &control));
	}

	std::vector<std::string_view> words_;
	bool muted_ = false;
	std::unique_ptr<test::Rig> rig_;
	std::optional<test::Client> client_;
};

} // namespace

int main(int argc, char **argv) // NOLINT(bugprone-exception-escape)
{
	log::setLevel(log::Level::None);
	Session session;
	for (int i = 1; i < argc; i++) {
		if (const Status status = session.obey(argv[i]); !status) {
			fmt::print(stderr, "{}: {}\n", argv[i], status.error().reason);
			return 1;
		}
	}
	/* Letting go of the camera is no part of the last command. */
	session.mute();
	return 0;
}
