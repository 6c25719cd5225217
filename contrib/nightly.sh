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

# Exit 2 is bad input. Any other is about a printer, which the last step reports.
posdiag recover "$@" --format csv --output "$folder/$today-recover.csv" || [ $? -ne 2 ] || exit 2
posdiag probe "$@" --gentle --format csv --output "$folder/$today-wear.csv" || [ $? -ne 2 ] || exit 2

report=$(posdiag status "$@" --strict) || {
    code=$?
    printf '%s\n' "$report"
    exit "$code"
}
