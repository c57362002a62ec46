# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Makes the VM's kernel and initramfs. Source this file after packages.sh.

# What vm-init loads, in this order, each after those it depends on.
boot_modules=(virtio_pci 9pnet_virtio 9p overlay cuse vhci-hcd)

# read_number FILE OFFSET BYTES
read_number() {
	od -An -tu"$3" -j"$(($2))" -N"$3" "$1"
}

# unpack_vmlinux BZIMAGE: writes the ELF kernel inside it, which spares the guest seconds of emulated xz.
unpack_vmlinux() {
	local setup_sectors payload_offset payload_length
	setup_sectors=$(read_number "$1" 0x1f1 1)
	payload_offset=$(read_number "$1" 0x248 4)
	payload_length=$(read_number "$1" 0x24c 4)
	dd if="$1" bs=1M iflag=skip_bytes,count_bytes status=none \
		skip=$(((setup_sectors + 1) * 512 + payload_offset)) count=$((payload_length)) |
		xz -dc --single-stream
}

# fetch_kernel FOLDER: unpacks Debian's current kernel there. It is not installed.
fetch_kernel() (
	mkdir -p "$1/apt/lists/partial"
	cd "$1" || exit
	# Package lists of our own are always current and need no root.
	local apt=(-q -o "Dir::State::Lists=$PWD/apt/lists" -o "Dir::Cache=$PWD/apt" -o Acquire::Retries=3
		-o Acquire::Languages=none) package
	apt-get "${apt[@]}" update >apt/log 2>&1 || true
	package=$(apt-cache "${apt[@]}" depends linux-image-amd64 2>>apt/log |
		awk '$1 == "Depends:" && $2 ~ /^linux-image-/ { print $2; exit }') || true
	if [[ -z $package ]] || ! apt-get "${apt[@]}" download "$package" >>apt/log 2>&1; then
		tail -n 5 apt/log >&2
		echo "vm: cannot download linux-image-amd64: check the network and apt's sources" >&2
		exit 1
	fi

	dpkg-deb -x "$package"_*.deb package
	mkdir lib
	mv package/lib/modules lib/
	unpack_vmlinux package/boot/vmlinuz-* >vmlinux
	depmod -b . "$(ls lib/modules)"
	rm -r apt package "$package"_*.deb
)

# prepare_kernel FOLDER: fetches the kernel unless it is there. The folder appears whole or not at all.
prepare_kernel() (
	[[ -d $1 ]] && exit
	mkdir -p "${1%/*}"
	exec 9>"$1.lock"
	flock 9
	[[ -d $1 ]] && exit
	rm -rf "$1.new"
	fetch_kernel "$1.new"
	mv "$1.new" "$1"
)

# make_initramfs KERNEL_FOLDER TREE: adds busybox and the boot modules to TREE and writes the archive.
make_initramfs() (
	cd "$2" || exit
	mkdir bin modules
	cp /bin/busybox bin/
	local release index=100 action file
	release=$(ls "$1/lib/modules")
	modprobe -C /dev/null -d "$1" -S "$release" --show-depends -a "${boot_modules[@]}" |
		awk '!seen[$0]++' | while read -r action file; do
		[[ $action != insmod ]] || cp "$file" "modules/$((index++)).ko"
	done
	find . | busybox cpio -o -H newc -R 0:0 2>/dev/null
)
