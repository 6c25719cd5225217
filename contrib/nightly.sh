#!/bin/sh
# Nightly maintenance: ends the faults that software can end, and keeps a record of wear.
# It discards no receipt. It is silent while all is well, so cron mails only what needs someone.
#
# Usage: nightly.sh FOLDER [TARGET... | --tag TAG]    (every printer by default)
set -eu

folder=${1:?usage: nightly.sh FOLDER [TARGET... | --tag TAG]}
shift
[ $# -gt 0 ] || set -- --all
mkdir -p "$folder"
today=$(date +%F)

# Exit 2 is bad input, and 7 a record that could not be written. Any other is about a printer,
# which the last step reports.
record() {
    posdiag "$@" --format csv || case $? in 2) exit 2 ;; 7) exit 7 ;; esac
}
record recover "$@" --output "$folder/$today-recover.csv"
record probe "$@" --gentle --output "$folder/$today-wear.csv"

report=$(posdiag status "$@" --strict) || {
    code=$?
    printf '%s\n' "$report"
    exit "$code"
}
