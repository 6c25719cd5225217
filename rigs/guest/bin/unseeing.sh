#!/bin/sh
# Runs a command that sees no other process, as an ordinary user sees none of the till's files.
# The folders in $HIDDEN are empty for it, as in a container.
# shellcheck disable=SC2016
exec unshare -pfm --mount-proc sh -c '
    for folder in $HIDDEN; do mount -t tmpfs none "$folder"; done
    exec "$@"' sh "$@"
