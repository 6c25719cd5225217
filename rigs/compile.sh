#!/bin/bash
# Checks that the workspace compiles with the oldest Rust that it promises, for each system.
# Usage: rigs/compile.sh [linux|windows|macos]...     Needs micromamba, on x86-64 Linux.
set -euo pipefail
cd "$(dirname "$0")/.."

declare -A triples=(
    [linux]=x86_64-unknown-linux-gnu
    [windows]=x86_64-pc-windows-msvc
    [macos]=x86_64-apple-darwin
)
(($# > 0)) || set -- linux windows macos
for system; do
    [[ -v triples[$system] ]] || { echo "$system is not linux, windows or macos" >&2 && exit 2; }
done

version=$(sed -n 's/^rust-version = "\(.*\)"$/\1/p' Cargo.toml).0
cache=$(realpath -m "${CARGO_TARGET_DIR:-target}")/rigs
toolchain=${POSDIAG_TOOLCHAINS:-$cache}/rust-$version
if [[ ! -d $toolchain/lib/rustlib/${triples[macos]} ]]; then
    timeout 900 micromamba create -q -y -p "$toolchain" -c conda-forge "rust=$version" \
        "rust-std-${triples[windows]}=$version" "rust-std-${triples[macos]}=$version"
fi

export RUSTC=$toolchain/bin/rustc CARGO_TARGET_DIR=$cache/compile
for system; do
    echo "Rust $version for $system"
    # The tests and the benchmark need Linux.
    targets=(--lib --bins)
    [[ $system != linux ]] || targets=(--all-targets)
    "$toolchain/bin/cargo" check --quiet --locked --workspace "${targets[@]}" \
        --target "${triples[$system]}"
done
