// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/catalog.h"

namespace sn9c::bridge::sonix {

/* Finds out which sensor a camera of products() has, unless the model is given, and attaches it. */
Result<std::unique_ptr<Bridge>> attach(usb::Device &device, const AttachOptions &options);

/* EINVAL unless the text is BRIDGE+SENSOR for a pair that can work. */
Status checkModel(std::string_view model);

/* For a replay; see usb::Dialect. */
bool improvise(const usb::Setup &setup, std::span<uint8_t> data);
uint8_t modeBits(const usb::Setup &setup, size_t byte);

} // namespace sn9c::bridge::sonix
