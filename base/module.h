// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

namespace sn9c {

/* Has modprobe load a kernel module, quietly. Whether it worked shows in /dev or in sysfs. */
void loadModule(const char *name);

} // namespace sn9c
