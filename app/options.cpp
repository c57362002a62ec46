// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/options.h"

#include <CLI/CLI.hpp>

#include "app/config_file.h"
#include "app/settings.h"
#include "base/algorithm.h"
#include "base/file.h"
#include "base/text.h"

namespace sn9c::app {

const char kHelp[] = R"(Usage: sn9c-cuse [OPTIONS] [-- COMMAND ...]
Serves SONiX SN9C1xx, SN9C20x and ST CPiA2 cameras through V4L2. Run as root.

  --webcam              add a kernel node that works in every application
  --list, --doctor      show the cameras; check this machine and say what to do
  --self-test           try the camera, and leave an archive for a report
  --simulate MODEL,...  serve simulated cameras instead (see --list-models)
  --scene FILE          what they look at: PPM or JPEG
  --video-nr N,...      /dev/videoN for each camera; -1 for the next free one
  --frame-timeout S,... EIO after S seconds without a frame (2); 0 for never
  --debug 0..3          log nothing, errors, events (default), every ioctl
  --crop-policy reset-scale|keep-scale    --compat sn9c102    --force-munmap
  --frame-sizes discrete|range            --sysfs private|system
  --force-model [CAMERA=]BRIDGE+SENSOR    --take-over yes|no  --firmware FILE
  --record FILE [--record-pictures]       --replay FILE       --config FILE
  -- COMMAND ...        run it with $SN9C_VIDEO and the rest set, then exit

Examples:
  sn9c-cuse --webcam          serve every camera, now and as it is plugged in
  sn9c-cuse --webcam --simulate qx5 -- sh -c 'ffplay -f v4l2 $SN9C_WEBCAM'

Every option is described in sn9c-cuse(8).
)";

namespace {

constexpr char kDefaultConfig[] = "/etc/sn9c-cuse.conf";

using Action = Options::Action;
constexpr std::pair<const char *, Action> kActions[] = {
	{ "-h,--help", Action::Help },
	{ "--version", Action::Version },
	{ "--list-models", Action::ListModels },
	{ "--list", Action::List },
	{ "--doctor", Action::Doctor },
	{ "--self-test", Action::SelfTest },
	{ "--print-config", Action::PrintConfig },
	{ "--load-modules", Action::LoadModules },
};

struct CommandLine {
	std::string config;
	/* By the name of the setting. */
	std::map<std::string, std::vector<std::string>> values;
};

Result<CommandLine> readCommandLine(int argc, char **argv, Options &options)
{
	CommandLine line;
	try {
		CLI::App parser;
		parser.set_help_flag();
		parser.allow_extras();
		for (const auto &entry : kActions)
			parser.add_flag_callback(
				entry.first, [&options, action = entry.second] { options.action = action; });
		parser.add_flag("--service", options.service);
		parser.add_option("--config", line.config);
		for (const Setting &setting : settings())
			parser.add_option(std::string("--") + setting.name)
				->expected(setting.bare ? 0 : 1, 1)
				->take_all();

		parser.parse(argc, argv);
		if (const std::vector<std::string> extras = parser.remaining(); !extras.empty())
			return fail(EINVAL, "unknown option '{}'; see sn9c-cuse --help", extras.front());

		for (const Setting &setting : settings()) {
			if (const CLI::Option *option = parser[std::string("--") + setting.name]; *option)
				line.values[setting.name] = option->results();
		}
	} catch (const CLI::Error &error) {
		return fail(EINVAL, "{}; see sn9c-cuse --help", error.what());
	}
	return line;
}

Status apply(const Setting &setting, const std::string &value, const std::string &place, Options &options)
{
	const std::string given = value.empty() && setting.bare ? setting.bare : value;
	const Status status =
		given.empty() ? fail(EINVAL, "it needs a value") : setting.apply(options, given);
	if (!status)
		return fail(EINVAL, "{}{} '{}': {}", place, setting.name, value, status.error().reason);
	options.summary += fmt::format("{} = {}\n", setting.name, setting.isPath ? given : lowerCase(given));
	return {};
}

/* Numbers first, because 1 is not always what "yes" stands for. */
std::optional<int> parseControlValue(uint32_t id, std::string_view text)
{
	if (const std::optional<int> number = parseSigned(text))
		return number;
	if (const Result<bool> truth = parseTruth(text))
		return ioctl::switchValue(id, *truth);
	return std::nullopt;
}

Result<ControlSetting> readControl(const ConfigEntry &entry)
{
	std::string name = entry.key;
	std::replace(name.begin(), name.end(), '-', '_');
	const std::optional<uint32_t> id = ioctl::controlId(name);
	if (!id)
		return fail(EINVAL,
			    "{}: no camera has a control '{}'; v4l2-ctl --list-ctrls shows the names, and "
			    "options go before the first section",
			    entry.place, name);
	if (const Status selector = checkSelector(*entry.camera); !selector)
		return fail(EINVAL, "{}: in its section, {}", entry.place, selector.error().reason);

	const std::optional<int> value = parseControlValue(*id, entry.value);
	if (!value)
		return fail(EINVAL, "{}: {} '{}': give a whole number, or yes or no", entry.place, name,
			    entry.value);
	return ControlSetting{ *entry.camera, *id, *value, entry.place };
}

/* What the command line sets replaces what the file says about it. */
Status applyConfig(const std::string &path, const CommandLine &line, Options &options, std::string &controls)
{
	for (const ConfigEntry &entry : TRY(readConfig(path))) {
		if (entry.camera) {
			options.controls.push_back(TRY(readControl(entry)));
			controls += fmt::format("[camera {}]\n{} = {}\n", *entry.camera, entry.key,
						options.controls.back().value);
			continue;
		}

		const std::span<const Setting> all = settings();
		const Setting *setting =
			findIf(all, [&](const Setting &candidate) { return candidate.name == entry.key; });
		if (!setting)
			return fail(EINVAL,
				    "{}: unknown key '{}'; write OPTION = VALUE with a name from sn9c-cuse "
				    "--help",
				    entry.place, entry.key);
		Options overridden;
		TRY(apply(*setting, entry.value, entry.place + ": ",
			  line.values.contains(entry.key) ? overridden : options));
	}
	return {};
}

Status checkTogether(const Options &options)
{
	if (!options.simulate.empty() && !options.replay.empty())
		return fail(EINVAL, "--simulate and --replay each replace the USB; give one of them");
	if (options.simulate.empty() && (!options.scene.empty() || !options.faults.empty()))
		return fail(EINVAL, "--scene and --fault are for simulated cameras; add --simulate MODEL");
	if (options.recordPictures && options.record.empty())
		return fail(EINVAL, "--record-pictures needs a file; add --record FILE");
	if (options.action == Action::SelfTest && (!options.command.empty() || !options.record.empty()))
		return fail(
			EINVAL,
			"--self-test makes its own recording and runs no command; leave out --record and --");
	return {};
}

} // namespace

bool matches(std::string_view selector, const usb::Description &camera)
{
	return selector.empty() || selector == camera.port || usb::parseId(selector) == camera.id;
}

ioctl::Options Options::nodeOptions(size_t index) const
{
	ioctl::Options result = nodes;
	result.forceMunmap = nodes.forceMunmap || (index < forceMunmap.size() && forceMunmap[index]);
	result.oldRules |= result.forceMunmap;
	if (index < frameTimeouts.size())
		result.frameTimeout = std::chrono::seconds(frameTimeouts[index]);
	return result;
}

Result<Options> parseOptions(int argc, char **argv)
{
	Options options;
	char **const end =
		std::find_if(argv + 1, argv + argc, [](std::string_view word) { return word == "--"; });
	if (end != argv + argc) {
		options.command.assign(end + 1, argv + argc);
		if (options.command.empty())
			return fail(EINVAL, "there is no command after --; give one, or leave the -- out");
	}

	const CommandLine line = TRY(readCommandLine(end - argv, argv, options));
	if (options.action == Action::Help || options.action == Action::Version ||
	    options.action == Action::ListModels)
		return options;

	std::string controls;
	if (!line.config.empty() || exists(kDefaultConfig))
		TRY(applyConfig(line.config.empty() ? kDefaultConfig : line.config, line, options, controls));
	for (const Setting &setting : settings()) {
		if (const auto given = line.values.find(setting.name); given != line.values.end()) {
			for (const std::string &value : given->second)
				TRY(apply(setting, value, "--", options));
		}
	}
	options.summary += controls;
	TRY(checkTogether(options));
	return options;
}

} // namespace sn9c::app
