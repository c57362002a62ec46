# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=sh
# Installs Debian packages on demand. Source this file.

# apt_get ARG...: apt-get as root, one at a time, asking nothing and printing only if it fails.
apt_get() (
	# The lock is on a folder that any user can open, so there is no lock file for someone to own.
	set -- flock /var/lib/apt env DEBIAN_FRONTEND=noninteractive \
		apt-get -y -q -o DPkg::Lock::Timeout=600 -o Acquire::Retries=3 "$@"
	if [ "$(id -u)" -ne 0 ]; then
		if ! command -v sudo >/dev/null; then
			echo "installing packages needs root, and there is no sudo: run this as root" >&2
			return 1
		fi
		set -- sudo "$@"
	fi
	output=$("$@" 2>&1 </dev/null) && return
	printf '%s\n' "$output" | tail -n 20 >&2
	return 1
)

# need_packages PKG...: installs those that are missing. Silent if none is, and never writes to stdout.
need_packages() (
	if ! command -v dpkg-query >/dev/null; then
		echo "this is not a Debian system: install the equivalents of $*" >&2
		return 1
	fi
	# shellcheck disable=SC2016 # The fields are dpkg-query's.
	states=$(dpkg-query -W -f '<${Package} ${db:Status-Status}><${Package}:${Architecture} ${db:Status-Status}>' \
		"$@" 2>/dev/null) || true
	for package; do
		shift
		case $states in
		*"<$package installed>"*) ;;
		*) set -- "$@" "$package" ;;
		esac
	done
	[ $# -gt 0 ] || return 0

	echo "installing $*" >&2
	# One unreachable source fails the update, yet the others may well have the packages.
	apt_get update || true
	apt_get install --no-install-recommends "$@"
)
