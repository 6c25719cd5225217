# shellcheck shell=dash
# A `posdiag watch` in the background.

start_watch() {
    "$POSDIAG" watch "$@" --json --interval 300ms --timeout 10s >stdout.txt 2>stderr.txt &
    echo $! >watch.pid
    lines_seen=0
}

# Waits for a matching line after the one that was last waited for.
watch_shows() {
    wait_until find_new_line "$1"
}

find_new_line() {
    local line
    line=$(tail -n +$((lines_seen + 1)) stdout.txt | grep -nE -m 1 -e "$1") || return 1
    lines_seen=$((lines_seen + ${line%%:*}))
}

# stop_watch SIGNAL EXIT_CODE
stop_watch() {
    local pid code=0
    pid=$(cat watch.pid)
    kill "-$1" "$pid"
    wait_until has_ended "$pid"
    wait "$pid" || code=$?
    rm watch.pid
    [ $code -eq "$2" ] || fail "watch ended with $code, not $2"
}

has_ended() {
    ! grep -qs '^State:.[^Z]' "/proc/$1/status"
}

# watch_sees_paper_run_out ARGUMENT...: for a printer that resumes by itself.
watch_sees_paper_run_out() {
    start_watch "$@"
    watch_shows '"state":"ready"'
    happen paper-out
    watch_shows '"state":"fault".*"id":"paper-out"'
    happen fix
    watch_shows '"state":"ready"'
    stop_watch INT 0
}
