// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "bridge/catalog.h"

namespace sn9c::bridge::cpia2 {

std::vector<KnownCamera> knownCameras();

/* For a camera of knownCameras(). */
Result<std::unique_ptr<Bridge>> attach(usb::Device &device, const AttachOptions &options);

/* ENOTSUP, with the file's name and the remedy, if it is missing or malformed. */
Result<std::vector<uint8_t>> loadPatch(const std::string &path);

} // namespace sn9c::bridge::cpia2
