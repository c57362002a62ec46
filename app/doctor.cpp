// SPDX-License-Identifier: GPL-2.0-or-later
#include "app/doctor.h"

#include <grp.h>
#include <libusb.h>
#include <pwd.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "app/inventory.h"
#include "app/source.h"
#include "base/algorithm.h"
#include "base/file.h"
#include "base/text.h"
#include "bridge/cpia2/attach.h"
#include "cuse/caller.h"
#include "cuse/libfuse.h"
#include "webcam/kernel.h"

namespace sn9c::app {

namespace {

constexpr usb::Id kQx5LookAlike{ 0x093a, 0x050f };
constexpr char kUsbDevices[] = "/sys/bus/usb/devices/";

class Report
{
public:
	void fine(std::string_view topic, std::string_view finding) { add("ok", topic, finding); }

	void note(std::string_view topic, std::string_view finding, std::string_view remedy)
	{
		add("note", topic, finding, remedy);
	}

	void problem(std::string_view topic, std::string_view finding, std::string_view remedy)
	{
		add("PROBLEM", topic, finding, remedy);
		problems_++;
	}

	int problems() const { return problems_; }
	const std::string &text() const { return text_; }

private:
	void add(std::string_view verdict, std::string_view topic, std::string_view finding,
		 std::string_view remedy = {})
	{
		text_ += fmt::format("{:8}{}: {}\n", verdict, topic, printable(finding));
		if (!remedy.empty())
			text_ += fmt::format("{:8}-> {}\n", "", printable(remedy));
	}

	int problems_ = 0;
	std::string text_;
};

void checkKernel(Report &report)
{
	if (exists("/dev/fuse"))
		report.fine("FUSE", "/dev/fuse is there");
	else
		report.problem("FUSE", "there is no /dev/fuse",
			       "run `sudo modprobe fuse`, or give the container --device /dev/fuse");

	if (exists("/dev/cuse"))
		report.fine("CUSE", "/dev/cuse is there");
	else
		report.note("CUSE", "there is no /dev/cuse, so the nodes will be files",
			    "run `sudo modprobe cuse`; failing that, start programs with sn9c-run");

	if (!exists("/dev/uinput"))
		report.note("button", "there is no /dev/uinput, so the snapshot button does nothing",
			    "run `sudo modprobe uinput`");

	if (const Status access = cuse::checkMemoryAccess(); !access)
		report.problem("memory", "the daemon cannot follow its callers' pointers",
			       access.error().reason);
}

void checkWebcam(Report &report, const Options &options, const std::vector<Listed> &cameras)
{
	const auto served = [&](bool withWebcam) {
		return findIf(cameras, [=](const Listed &camera) {
			return camera.driver == kOurDriver && camera.hasWebcam == withWebcam;
		});
	};
	if (served(true) && !served(false))
		return report.fine("webcam", "every camera that is served has its webcam node");

	if (options.webcam && geteuid() == 0)
		webcam::loadModules();
	const Status kernel = webcam::checkKernel();
	/* The daemon loads the modules that are merely not loaded yet, which only root can try. */
	if (!kernel && options.webcam && (geteuid() == 0 || served(false)))
		report.problem("webcam", "no webcam node", kernel.error().reason);
	else if (!kernel)
		report.note("webcam", "--webcam would give no webcam node as things are",
			    kernel.error().reason);
	else if (options.webcam && !served(false))
		report.fine("webcam", "vhci-hcd has a free port, and uvcvideo is loaded");

	if (!options.webcam || (kernel && served(false)))
		report.note("webcam", "without a webcam node, most applications do not find the camera",
			    "start the daemon with --webcam, or with `webcam = yes` in /etc/sn9c-cuse.conf");
}

/* Under sudo, it is the user behind it who will run the applications. */
void checkPermissions(Report &report)
{
	const char *name = getenv("SUDO_USER");
	const passwd *user = name ? getpwnam(name) : getpwuid(getuid());
	const group *video = getgrnam("video");
	if (!video)
		return report.note("permissions", "there is no group video, so only root can use the nodes",
				   "run `sudo groupadd --system video`");
	if (!user || user->pw_uid == 0)
		return report.fine("permissions", "root may use the nodes; other users need the group video");

	bool member = user->pw_gid == video->gr_gid;
	for (char **other = video->gr_mem; *other; other++)
		member |= std::string_view(*other) == user->pw_name;
	if (member)
		report.fine("permissions", fmt::format("{} is in the group video", user->pw_name));
	else
		report.problem("permissions", fmt::format("{} is not in the group video", user->pw_name),
			       fmt::format("run `sudo adduser {} video`, and log in again", user->pw_name));
}

void checkDrivers(Report &report, const std::vector<Listed> &cameras)
{
	if (cameras.empty())
		report.note("drivers", "no supported camera is plugged in",
			    "compare `lsusb` with the USB IDs in cameras.md, or try --simulate");
	for (const usb::Found &found : usb::scan([](usb::Id id) { return id == kQx5LookAlike; }))
		report.note("drivers", found.description.port + " is a QX5 look-alike with a Mars chip",
			    "use the kernel's gspca_mars driver");

	for (const Listed &camera : cameras) {
		const bridge::KnownCamera *known =
			bridge::findCamera(usb::parseId(camera.id).value_or(usb::Id()));
		if (camera.driver == kOurDriver)
			report.fine("drivers", camera.port + " is served by sn9c-cuse");
		else if (known && !known->driven)
			report.note("drivers",
				    fmt::format("{} probably has the sensor {}, which we do not drive",
						camera.port, known->sensor),
				    "leave it to the kernel's driver, if there is one");
		else if (camera.driver.empty())
			report.note("drivers", camera.port + " has no driver",
				    "run `sudo sn9c-cuse`, or `sudo systemctl start sn9c-cuse`");
		else if (camera.driver == "usbfs")
			report.problem("drivers", "another program has claimed " + camera.port,
				       "end that program");
		else
			report.note("drivers",
				    fmt::format("the kernel's {} has {}", camera.driver, camera.port),
				    "`sudo sn9c-cuse` takes it over; the service does with `take-over = yes` "
				    "in /etc/sn9c-cuse.conf");
	}
}

void checkFirmware(Report &report, const Options &options, const std::vector<usb::Found> &devices)
{
	const bool needed = findIf(devices, [](const usb::Found &found) {
		return bridge::findCamera(found.description.id)->needsPatch;
	});
	if (!needed && options.firmware.empty())
		return report.fine("firmware", "no camera here needs any; only the STV0672 does");

	const std::string path = options.firmware.empty() ? kDefaultFirmware : options.firmware;
	if (const auto patch = bridge::cpia2::loadPatch(path))
		report.fine("firmware", fmt::format("{} has {} bytes", path, patch->size()));
	else
		report.problem("firmware", "the STV0672's patch is unusable", patch.error().reason);
}

/* The other devices of its speed on a camera's bus that use an isochronous endpoint right now. */
std::vector<std::string> rivalsOf(const usb::Found &camera)
{
	const std::string_view megabits = camera.description.speed == usb::Speed::High ? "480" : "12";
	std::vector<std::string> rivals;
	for (const std::string &interface : listDirectory(kUsbDevices)) {
		const std::string port = interface.substr(0, interface.find(':'));
		const Result<std::string> speed = readFile(kUsbDevices + port + "/speed");
		if (port == interface || port == camera.description.port ||
		    !port.starts_with(fmt::format("{}-", camera.bus)) || !speed ||
		    trimmed(*speed) != megabits)
			continue;

		for (const std::string &endpoint : listDirectory(kUsbDevices + interface)) {
			const Result<std::string> type =
				readFile(fmt::format("{}{}/{}/type", kUsbDevices, interface, endpoint));
			const Result<std::string> size = readFile(
				fmt::format("{}{}/{}/wMaxPacketSize", kUsbDevices, interface, endpoint));
			if (endpoint.starts_with("ep_") && type && size && trimmed(*type) == "Isoc" &&
			    trimmed(*size) != "0000")
				rivals.push_back(port);
		}
	}
	return rivals;
}

void checkBandwidth(Report &report, const std::vector<usb::Found> &devices)
{
	constexpr char kRemedy[] = "use a port on another controller or hub, or a smaller size or frame rate";
	if (devices.empty())
		report.fine("bandwidth", "there is no USB camera to check");

	for (const usb::Found &camera : devices) {
		const std::string &port = camera.description.port;
		const usb::Speed speed = camera.description.speed;
		const auto sharing =
			std::count_if(devices.begin(), devices.end(), [&](const usb::Found &other) {
				return other.bus == camera.bus && other.description.speed == speed;
			});
		if (camera.description.onSlowPort())
			report.note("bandwidth",
				    port + " is a high-speed camera on a full-speed port, so it is slow and "
					   "lacks its largest sizes",
				    "plug it into a USB 2.0 or 3 port, with no USB 1.1 hub in between");
		else if (const std::vector<std::string> rivals = rivalsOf(camera); !rivals.empty())
			report.note("bandwidth",
				    fmt::format("{} shares its bus with {}, which is streaming", port,
						rivals.front()),
				    kRemedy);
		else if (sharing > 1)
			report.note("bandwidth",
				    fmt::format("{} shares its bus with another camera, and {}", port,
						speed == usb::Speed::High
							? "only one at 1280x1024 fits a high-speed bus"
							: "one at VGA fills a full-speed bus"),
				    kRemedy);
		else
			report.fine("bandwidth", port + " has its bus to itself");
	}
}

std::string bugReport(const Options &options, const std::vector<Listed> &cameras)
{
	utsname system{};
	uname(&system);
	const libusb_version *usb = libusb_get_version();
	return fmt::format("\nFor a bug report:\nsn9c-cuse {}, Linux {} {}, libusb {}.{}.{}, libfuse {}\n",
			   SN9C_VERSION, system.release, system.machine, usb->major, usb->minor, usb->micro,
			   fuse_pkgversion()) +
	       tabulate(cameras) +
	       fmt::format("Settings:{}\n{}", options.summary.empty() ? " the defaults" : "",
			   options.summary) +
	       "Add the archive that `sudo sn9c-cuse --self-test` leaves; or, for a fault that it misses, "
	       "the\n"
	       "log and the file that this makes while you show the fault:\n"
	       "  sudo sn9c-cuse --debug 3 --record camera.pcap\n";
}

} // namespace

Diagnosis diagnose(const Options &options)
{
	const std::vector<Listed> cameras = inventory();
	const std::vector<usb::Found> devices = usb::scan(bridge::isKnown);

	Report report;
	checkKernel(report);
	checkWebcam(report, options, cameras);
	checkPermissions(report);
	checkDrivers(report, cameras);
	checkFirmware(report, options, devices);
	checkBandwidth(report, devices);
	return { report.text() + bugReport(options, cameras), report.problems() == 0 };
}

} // namespace sn9c::app
