#!/bin/bash
# Builds a store's network out of namespaces, with no route out, and runs `find`, the second
# channel and snmp:// in it. This is the only place where a test broadcasts or sweeps.
# Usage: rigs/network.sh [PATTERN]     Only the checks whose names match. Needs root and Debian.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=rigs/debian.sh
. rigs/debian.sh
# shellcheck source=rigs/check.sh
. rigs/check.sh
# shellcheck source=rigs/network/store.sh
. rigs/network/store.sh
# shellcheck source=rigs/network/checks.sh
. rigs/network/checks.sh

project=$PWD
target=$(realpath -m "${CARGO_TARGET_DIR:-target}")
work=$target/rigs/network
POSDIAG=$target/debug/posdiag
PRINTER=$target/debug/examples/rig-network-printer
PYTHON=$target/rigs/zeroconf/bin/python
HELPER=$project/rigs/network/helper.py

checks=$(list_checks rigs/network/checks.sh | grep -E -e "${1:-.}") || fail "no check matches"
if [[ $$ != 1 || -z ${INSIDE_NETWORK_RIG:-} ]]; then
    install_packages iproute2 snmpd jq
    [[ -x $PYTHON ]] || python3 -m venv "$target/rigs/zeroconf"
    "$PYTHON" -m pip install --quiet --disable-pip-version-check zeroconf==0.154.1
    cargo build --locked --workspace --bin posdiag --example rig-network-printer
    # Every process and namespace of the rig ends with the first process in here.
    INSIDE_NETWORK_RIG=1 exec unshare --net --pid --mount-proc --kill-child rigs/network.sh "$@"
fi

[[ -z $(ip -brief address show up) ]] || fail "this is not an empty network namespace"
mkdir -p /run/netns
mount -t tmpfs none /run/netns
rm -rf "$work"
mkdir -p "$work"
unset POSDIAG_INVENTORY POSDIAG_COMMUNITY
export XDG_CONFIG_HOME=$work/config POSDIAG_STATE=$work/state
build_store

status=0
set +e
for name in $checks; do
    run_check "$work" "$name"
    status=$((status | $?))
done
exit $status
