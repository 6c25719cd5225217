# shellcheck shell=sh
# Running checks and asserting on posdiag's output. A check is a function named check_NAME that
# runs in an empty folder of its own. The rig supplies $POSDIAG, the program under test, a
# $RUNNER for it if it needs one, and a function clean_up that follows every check.

# For one command or one wait. It is only ever reached when something is wrong.
PATIENCE=90

list_checks() {
    sed -n 's/^check_\([a-z0-9_]*\)() {$/\1/p' "$@"
}

# run_check FOLDER NAME: prints the verdict, and after a failure all that the check saw.
# Must not be called as a condition, where the shell would ignore `set -e`.
run_check() {
    mkdir -p "$1/$2"
    (
        set -e
        cd "$1/$2"
        trap clean_up EXIT
        "check_$2"
    ) >"$1/$2.log" 2>&1 </dev/null
    # shellcheck disable=SC2181
    if [ $? -eq 0 ]; then
        echo "ok $2"
        sed -n 's/^measured: /    /p' "$1/$2.log"
    else
        echo "FAIL $2"
        tail -n 40 "$1/$2.log" "$1/$2"/*.txt 2>/dev/null | sed 's/^/    /'
        return 1
    fi
}

fail() {
    echo "failed: $*"
    exit 1
}

has() {
    grep -qE -e "$2" "$1" || fail "$1 lacks $2"
}

lacks() {
    [ -f "$1" ] || fail "there is no $1"
    if grep -qE -e "$2" "$1"; then fail "$1 has $2"; fi
}

wait_until() {
    give_up=$(($(date +%s) + PATIENCE))
    until "$@"; do
        [ "$(date +%s)" -lt $give_up ] || fail "never true: $*"
        sleep 0.1
    done
}

wait_for() {
    wait_until grep -qsE -e "$2" "$1"
}

# run EXIT_CODE ARGUMENT...
run() {
    wanted=$1
    shift
    echo "posdiag $*"
    code=0
    timeout -s KILL $PATIENCE ${RUNNER:+"$RUNNER"} "$POSDIAG" "$@" \
        >stdout.txt 2>stderr.txt || code=$?
    [ $code -eq "$wanted" ] || fail "exit code $code, not $wanted"
}

# As run, with JSON and a time for each reply that a loaded machine can keep.
ask() {
    run "$@" --json --timeout 10s
}

says() {
    for pattern; do has stdout.txt "$pattern"; done
}
