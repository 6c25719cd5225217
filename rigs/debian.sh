# shellcheck shell=bash
# Getting Debian packages. The caller has run `apt-get update`.

is_installed() {
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

apt_get() {
    DEBIAN_FRONTEND=noninteractive timeout 900 \
        apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 "$@" >&2
}

# Needs root only if something is missing.
install_packages() {
    local package missing=()
    for package; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]} == 0)) || apt_get install -y --no-install-recommends "${missing[@]}"
}

# dependency PACKAGE PREFIX: the name of a dependency that has a version in it.
dependency() {
    apt-cache depends "$1" | awk -v prefix="$2" '
        $1 == "Depends:" && index($2, prefix) == 1 { print $2; found = 1 }
        END { exit !found }'
}

# unpack_packages FOLDER PACKAGE...: their files, without installing them. A whole folder is kept.
unpack_packages() {
    local folder=$1 file
    shift
    [[ -d $folder ]] && return
    rm -rf "$folder.part"
    mkdir -p "$folder.part"
    (cd "$folder.part" && apt_get -o APT::Sandbox::User=root download "$@")
    for file in "$folder.part"/*.deb; do
        dpkg-deb -x "$file" "$folder.part"
        rm "$file"
    done
    mv "$folder.part" "$folder"
}
