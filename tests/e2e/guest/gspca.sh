#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# usage: gspca.sh OUTDIR SCENE MODEL...
#
# Runs in the VM, with sn9c-sim on PATH. Has the kernel's gspca drivers stream from a fresh simulated camera
# in each of their modes, with auto-gain off, and leaves in OUTDIR/MODEL:
#   driver                 the name of the driver that bound
#   FOURCC-WxH.registers   lines of MODEL NAME HEXVALUE, taken while streaming
#   FOURCC-WxH.rgb         one frame as RGB24, from libv4lconvert
#   BA81-WxH.raw           in a raw Bayer mode, also that frame as it came
# A model that fails does not stop the others, but makes the status 1.
set -eu

if [ $# -lt 3 ]; then
	echo "usage: $0 OUTDIR SCENE MODEL..." >&2
	exit 2
fi

modprobe -a gspca_sonixb gspca_sonixj
exec /usr/bin/python3 "$(dirname "$0")/gspca_capture.py" "$@"
