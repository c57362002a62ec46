#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-or-later
# usage: systemd.sh ROOT OUTDIR SCRIPT
#
# Runs in the VM. Boots the systemd of the Debian in ROOT, which is not changed, and has it run SCRIPT
# in OUTDIR. The script's output goes to OUTDIR/log.
set -eu

if [ ! -e /run/vm/busybox ] || [ $# -ne 3 ]; then
	echo "usage: scripts/vm $0 ROOT OUTDIR SCRIPT" >&2
	exit 2
fi

# systemd must be process 1, and the VM has one already.
if [ $$ -ne 1 ]; then
	rmmod cuse
	# A namespace's process 1 ends by a signal when it powers off.
	unshare --mount --pid --fork "$0" "$@" || true
	exit
fi

mkdir /run/upper /run/work /run/root
mount -t overlay -o "lowerdir=$1,upperdir=/run/upper,workdir=/run/work" overlay /run/root
mkdir -p /run/root/out /run/root/old /run/root/usr/lib/modules
mount --bind "$2" /run/root/out
mount --bind /usr/lib/modules /run/root/usr/lib/modules
cp "$3" /run/root/script
cd /run/root

cat >etc/systemd/system/script.service <<'END'
[Unit]
SuccessAction=poweroff-immediate
FailureAction=poweroff-immediate

[Service]
Type=oneshot
WorkingDirectory=/out
PassEnvironment=SN9C_PATIENCE
ExecStart=/bin/sh /script
StandardOutput=append:/out/log
END

# These have nothing to do with cameras, and cost time under emulation.
for unit in systemd-udev-trigger systemd-journal-catalog-update systemd-journal-flush systemd-sysusers \
	systemd-tmpfiles-setup systemd-tmpfiles-setup-dev systemd-firstboot systemd-pstore systemd-random-seed \
	systemd-sysctl systemd-update-utmp systemd-binfmt ldconfig kmod-static-nodes; do
	ln -s /dev/null "etc/systemd/system/$unit.service"
done
rm -r lib/systemd/system-generators

# systemd mounts /proc, /sys, /dev and /run itself.
pivot_root . old
mount -t proc proc /proc
umount -l /old
exec env -i SN9C_PATIENCE="${SN9C_PATIENCE:-120}" /lib/systemd/systemd --unit=script.service
