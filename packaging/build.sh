#!/usr/bin/env bash
# Builds into dist/ the crates, a static Linux binary and a .deb that holds it.
set -euo pipefail
cd "$(dirname "$0")/.."
umask 022

target=${CARGO_TARGET_DIR:-$PWD/target}
cargo_home=${CARGO_HOME:-$HOME/.cargo}
host=$(rustc -vV | sed -n 's/^host: //p')
version=$(cargo pkgid | sed 's/.*[#@]//')
static=dist/posdiag-$version-${host%%-*}-linux
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT

build_crates() {
    # check.sh builds them, from the unpacked files alone.
    cargo package --workspace --locked --allow-dirty --no-verify
    cp "$target"/package/posdiag*-"$version".crate dist/
}

build_static() {
    # Naming the target keeps the flags away from procedural macros, which cannot be static.
    CARGO_ENCODED_RUSTFLAGS=$'-Ctarget-feature=+crt-static\x1f'"--remap-path-prefix=$cargo_home=cargo" \
        cargo build --release --locked --target "$host"
    cp "$target/$host/release/posdiag" "$static"
}

# The licences of what is linked in require that their texts go with the binary.
collect_licences() {
    local name release licence
    echo "This build of posdiag contains the Rust standard library (MIT OR Apache-2.0),"
    echo "the GNU C Library (LGPL-2.1-or-later), and these crates, unchanged from crates.io."
    cargo tree --locked --edges normal,no-proc-macro --prefix none --format '{p} {l}' |
        sed '/^posdiag/d; s/ (\*)$//' | sort -u |
        while read -r name release licence; do
            printf '\n==== %s %s: %s ====\n\n' "$name" "${release#v}" "$licence"
            find "$cargo_home"/registry/src/*/"$name-${release#v}" -maxdepth 1 -type f \
                \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'copyright*' \) -print0 |
                sort -z | xargs -0 -r cat
        done
}

build_deb() {
    local share=$stage/usr/share doc=$stage/usr/share/doc/posdiag
    install -Dm755 "$static" "$stage/usr/bin/posdiag"
    install -Dm644 -t "$stage/usr/lib/udev/rules.d" packaging/udev/*.rules
    install -Dm644 -t "$share/man/man1" man/*.1
    install -Dm644 completions/posdiag.bash "$share/bash-completion/completions/posdiag"
    install -Dm644 -t "$share/zsh/vendor-completions" completions/_posdiag
    install -Dm644 -t "$share/fish/vendor_completions.d" completions/posdiag.fish
    install -Dm644 -t "$doc" dist/third-party-licences.txt
    cp -r --no-preserve=mode docs "$doc/"
    cp -r contrib "$doc/"
    cat LICENSE packaging/deb/copyright-tail >"$doc/copyright"
    gzip -9n "$share"/man/man1/*.1 "$doc/third-party-licences.txt"

    mkdir "$stage/DEBIAN"
    sed -e "s/@VERSION@/$version/" -e "s/@ARCHITECTURE@/$(dpkg --print-architecture)/" \
        -e "s/@SIZE@/$(du -sk "$stage/usr" | cut -f1)/" packaging/deb/control >"$stage/DEBIAN/control"
    (cd "$stage" && find usr -type f -print0 | sort -z | xargs -0 md5sum >DEBIAN/md5sums)
    chmod -R go=rX "$stage"
    # An old till's dpkg cannot read zstd, which Ubuntu would choose.
    dpkg-deb --root-owner-group -Zxz --build "$stage" dist
}

rm -rf dist
mkdir dist
build_crates
build_static
collect_licences >dist/third-party-licences.txt
build_deb
ls -l dist
