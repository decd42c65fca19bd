#!/bin/sh
# Install Debian packages, through sudo unless we are root.
set -eu
command -v apt-get >/dev/null || exit 1
[ "$(id -u)" = 0 ] && sudo="" || sudo="sudo"
echo "Installing $*"
$sudo apt-get update -qq || true
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"
