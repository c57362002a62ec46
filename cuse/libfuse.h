// SPDX-License-Identifier: GPL-2.0-or-later
#pragma once

/* The one place that picks the version of libfuse's interface. */
#define FUSE_USE_VERSION 35

#include <cuse_lowlevel.h>
#include <fuse_lowlevel.h>
