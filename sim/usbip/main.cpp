// SPDX-License-Identifier: GPL-2.0-or-later
#include <cstdio>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "base/log.h"
#include "sim/usbip/server.h"

using namespace sn9c;

namespace {

constexpr int kFailure = 1;
constexpr int kBadUsage = 2;

constexpr char kFooter[] =
	R"(Prints "MODEL PORT" for each camera once the kernel has enumerated it. Needs root.

Signals:
  SIGUSR1          press every camera's button
  SIGUSR2          write the file of --registers
  SIGHUP           unplug all cameras, and plug in fresh ones
  SIGINT, SIGTERM  unplug all cameras and exit)";

int complain(int status, std::string_view message)
{
	log::write(message);
	return status;
}

int run(int argc, char **argv)
{
	sim::usbip::Settings settings;
	std::string scene;
	bool listModels = false;

	CLI::App app("Plugs simulated cameras into this kernel's USB stack until stopped.", "sn9c-sim");
	app.footer(kFooter);
	app.add_option("models", settings.models, "Names from --list-models, or USB IDs")
		->type_name("MODEL,")
		->delimiter(',');
	const CLI::Option *sceneOption =
		app.add_option("--scene", scene,
			       "A PPM or JPEG picture to look at (default: a moving test chart)")
			->type_name("FILE");
	app.add_option("--light", settings.options.light, "Multiplies the light on the scene (default: 1)")
		->type_name("FACTOR");
	app.add_option("--fault", settings.options.faults, "A fault to inject: [CAMERA:]NAME[=VALUE]")
		->type_name("SPEC")
		->allow_extra_args(false);
	app.add_option("--registers", settings.registersFile,
		       "Where SIGUSR2 writes lines of MODEL NAME HEXVALUE")
		->type_name("FILE");
	app.add_flag("--list-models", listModels, "List the models and their USB IDs");

	try {
		app.parse(argc, argv);
	} catch (const CLI::Success &request) {
		return app.exit(request);
	}

	if (listModels) {
		for (const sim::Model &model : sim::models())
			std::puts(fmt::format("{:<20} {}", model.name, usb::toString(model.id)).c_str());
		return 0;
	}
	if (settings.models.empty())
		return complain(kBadUsage, "no camera was named: give one of the models of --list-models");

	if (*sceneOption) {
		auto loaded = sim::Scene::load(scene);
		if (!loaded)
			return complain(kFailure, loaded.error().reason);
		settings.options.scene = loaded.take();
	}

	const Status served = sim::usbip::serve(settings);
	return served ? 0 : complain(kFailure, served.error().reason);
}

} // namespace

/* CLI11 reports by exception; nothing of ours throws. */
int main(int argc, char **argv)
try {
	return run(argc, argv);
} catch (const std::exception &error) {
	return complain(kBadUsage, std::string(error.what()) + ": see --help");
}
