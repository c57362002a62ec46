// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/catalog.h"

namespace sn9c::bridge::sn9c20x {

std::vector<KnownCamera> knownCameras();

/* Finds out which sensor a known camera has, unless the model is given, and sets both chips up. */
Result<std::unique_ptr<Bridge>> attach(usb::Device &device, const AttachOptions &options);

/* Whether the text starts with the name of one of this family's bridges. */
bool ownsModel(std::string_view model);
/* EINVAL unless the text is BRIDGE+SENSOR for a pair that can work. */
Status checkModel(std::string_view model);

/* For a replay; see usb::Dialect. */
bool improvise(const usb::Setup &setup, std::span<uint8_t> data);
uint8_t modeBits(const usb::Setup &setup, size_t byte);

} // namespace sn9c::bridge::sn9c20x
