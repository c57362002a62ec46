// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

#include "app/self_test/snapshot.h"

namespace sn9c::app::self_test {

/* A JPEG file of one or more snapshots, in rows, numbered from 1. */
Result<std::string> contactSheet(std::span<const Snapshot> snapshots);

} // namespace sn9c::app::self_test
