#!/usr/bin/env bash
# Has a real node exporter and Prometheus, on loopback, fire the alert for a simulated paper-out.
# The watch is the systemd unit's own command line. It exits 1 if the alert does not come and go.
#
# Usage: check-alert.sh [POSDIAG]    (needs prometheus, promtool, the node exporter, curl and jq)
set -euo pipefail

posdiag=$(realpath "$(command -v "${1:-posdiag}")")
exporter=$(command -v prometheus-node-exporter || command -v node_exporter)
contrib=$(realpath "$(dirname "$0")")
work=$(mktemp -d)
started=()
trap 'kill "${started[@]}" 2>/dev/null || true; wait; rm -rf "$work"' EXIT
cd "$work"

await() {
    local what=$1 deadline=$((SECONDS + 60))
    shift
    until "$@" >/dev/null; do
        if ((SECONDS > deadline)); then
            tail -n 5 ./*.log >&2
            echo "FAILED: $what" >&2
            exit 1
        fi
        sleep 0.2
    done
    echo "ok: $what"
}

# Each server takes a free port, and says which in its log.
address_in() {
    grep -oE -m1 '127\.0\.0\.1:[1-9][0-9]*' "$1"
}

holds() {
    curl --silent --fail --noproxy '*' "http://$prometheus/api/v1/query" --data-urlencode "query=$1" |
        jq --exit-status '.data.result != []'
}

promtool test rules "$contrib/prometheus/alerts-test.yml"
touch printer.log exporter.log prometheus.log

mkfifo typed
exec 3<>typed
"$posdiag" simulate escpos --tcp 0 <typed &>printer.log &
started+=($!)
await "the printer listens" address_in printer.log

printf 'name,target,model,tags\nlane3,%s,escpos,monitor\n' "$(address_in printer.log)" >inventory.csv
read -ra arguments < <(sed -n 's/^ExecStart=posdiag //p' "$contrib/systemd/posdiag-watch.service" |
    sed 's|/var/lib/prometheus/node-exporter/||; s/--interval [^ ]*/--interval 500ms/')
POSDIAG_INVENTORY=inventory.csv "$posdiag" "${arguments[@]}" &>watch.log &
started+=($!)

"$exporter" --web.listen-address=127.0.0.1:0 --collector.disable-defaults \
    --collector.textfile --collector.textfile.directory="$work" &>exporter.log &
started+=($!)
await "the node exporter listens" address_in exporter.log

# The shipped rules, with their delays cut short.
sed 's/for: 2m/for: 2s/' "$contrib/prometheus/alerts.yml" >alerts.yml
cat >prometheus.yml <<EOF
global: {scrape_interval: 1s, evaluation_interval: 1s}
rule_files: [alerts.yml]
scrape_configs:
  - job_name: node
    static_configs: [{targets: ["$(address_in exporter.log)"]}]
EOF
prometheus --config.file=prometheus.yml --storage.tsdb.path=data \
    --web.listen-address=127.0.0.1:0 &>prometheus.log &
started+=($!)
await "Prometheus listens" address_in prometheus.log
prometheus=$(address_in prometheus.log)

healthy='posdiag_state{printer="lane3",state="ready"} == 1 unless on () ALERTS'
await "a ready printer raises no alert" holds "$healthy"
echo paper-out >&3
await "paper-out fires the alert" \
    holds 'ALERTS{alertname="PrinterOutOfPaper",alertstate="firing",printer="lane3"}'
promtool check metrics <posdiag.prom
echo fix >&3
await "a new roll ends it" holds "$healthy"
