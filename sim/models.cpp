// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/models.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "sim/cpia2/cpia2.h"
#include "sim/sn9c20x/products.h"
#include "sim/sonix/sonix.h"

namespace sn9c::sim {

namespace {

/* A USB ID stands for the last model that has it. */
constexpr struct {
	std::string_view name;
	uint16_t product;
	cpia2::Chip chip;
	cpia2::Sensor sensor;
} kCpia2Models[] = {
	{ "stv0672+vv6410", cpia2::kProductStv0672, cpia2::Chip::Stv0672, cpia2::Sensor::Vv6410 },
	{ "stv0672+vv6500", cpia2::kProductStv0672, cpia2::Chip::Stv0672, cpia2::Sensor::Vv6500 },
	{ "stv0676+vv6410", cpia2::kProductStv0676, cpia2::Chip::Stv0676, cpia2::Sensor::Vv6410 },
	{ "stv0676+vv6500", cpia2::kProductStv0676, cpia2::Chip::Stv0676, cpia2::Sensor::Vv6500 },
	{ "qx5", cpia2::kProductQx5, cpia2::Chip::Stv0676, cpia2::Sensor::Vv6500 },
};

class StillScene final : public Scene
{
public:
	explicit StillScene(std::shared_ptr<Scene> scene) : scene_(std::move(scene)) {}
	std::shared_ptr<const Picture> picture(Size size, Time) const override
	{
		return scene_->picture(size, {});
	}

private:
	std::shared_ptr<Scene> scene_;
};

} // namespace

std::vector<Model> models()
{
	std::vector<Model> result = sonix::models();
	for (const Model &model : sn9c20x::models())
		result.push_back(model);
	for (const auto &model : kCpia2Models)
		result.push_back({ std::string(model.name), { cpia2::kVendor, model.product } });
	return result;
}

Result<std::unique_ptr<Camera>> createCamera(std::string_view model, const Options &options,
					     const Oddities &oddities)
{
	if (!std::isfinite(options.light) || options.light < 0 || options.light > kBrightestLight)
		return fail(EINVAL, "a light of {} is impossible; give 0 to {}, where 1 is normal",
			    options.light, kBrightestLight);

	Options complete = options;
	if (!complete.scene)
		complete.scene = Scene::testChart();
	if (complete.prerecorded)
		complete.scene = std::make_shared<StillScene>(complete.scene);

	std::string name = lowerCase(model);
	if (constexpr std::string_view kAlias = "sn9c101+"; name.starts_with(kAlias))
		name.replace(0, kAlias.size(), "sn9c102+");

	if (const auto product = sonix::productNamed(name))
		return sonix::createCamera(*product, complete, oddities);
	if (auto camera = sn9c20x::createCamera(name, complete, oddities))
		return camera;

	const usb::Id id = usb::parseId(name).value_or(usb::Id{});
	for (auto known = std::rbegin(kCpia2Models); known != std::rend(kCpia2Models); ++known)
		if (known->name == name || id == usb::Id{ cpia2::kVendor, known->product })
			return cpia2::createCamera({ known->chip, known->sensor, known->product,
						     complete.scene, complete.light, oddities });

	return fail(EINVAL, "there is no simulated camera '{}'; --list-models shows the models",
		    printable(model));
}

} // namespace sn9c::sim
