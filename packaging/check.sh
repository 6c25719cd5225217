#!/usr/bin/env bash
# Runs the main job outside the checkout from each way of installing. Run build.sh first.
# It installs nothing on this machine. The git install is of the last commit.
set -euo pipefail
cd "$(dirname "$0")/.."

checkout=$PWD
dist=$checkout/dist
version=$(cargo pkgid | sed 's/.*[#@]//')
commit=$(git rev-parse HEAD)
# Both installs share compiled dependencies, and skip the optimiser: packaging is what is checked.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}/install-check
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
    echo "FAILED: $1" >&2
    exit 1
}

run_main_job() {
    local how=$1 program=$2 report
    report=$(env -i "$program" recover sim:ncr-7197,cutter-error) || fail "$how: exit $?: $report"
    [[ $report == *READY* && $report == *cutter-error* ]] || fail "$how: $report"
    echo "ok: $how"
}

check_static() {
    cp "$dist/posdiag-$version"-*-linux static
    readelf --program-headers --dynamic static >headers
    if grep -E 'INTERP|NEEDED' headers; then fail "the static binary needs a library"; fi
    run_main_job "the static binary" ./static
}

check_deb() {
    local file
    dpkg-deb --extract "$dist/posdiag_$version"_*.deb deb
    for file in share/man/man1/posdiag{,-recover}.1.gz share/bash-completion/completions/posdiag \
        share/zsh/vendor-completions/_posdiag share/fish/vendor_completions.d/posdiag.fish \
        share/doc/posdiag/copyright lib/udev/rules.d/70-posdiag.rules; do
        [[ -s deb/usr/$file ]] || fail "the .deb lacks /usr/$file"
    done
    run_main_job "the unpacked .deb" deb/usr/bin/posdiag
}

check_crates() {
    local crate
    # Fresh times, or cargo could take an earlier build for this one.
    for crate in "$dist"/*.crate; do tar --touch -xzf "$crate"; done
    cargo install --quiet --debug --root from-crates --path "posdiag-$version" \
        --config "patch.crates-io.posdiag-codec.path='$work/posdiag-codec-$version'" \
        --config "patch.crates-io.posdiag-sim.path='$work/posdiag-sim-$version'"
    run_main_job "the packaged crates" from-crates/bin/posdiag
}

check_git() {
    cargo install --quiet --debug --locked --root from-git \
        --git "file://$checkout" --rev "$commit" posdiag
    run_main_job "cargo install --git" from-git/bin/posdiag
}

[[ -d $dist ]] || fail "there is no dist/. Run packaging/build.sh first."
check_static
check_deb
check_crates
check_git
