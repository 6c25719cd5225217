#!/usr/bin/env bash
# Lints the man pages, and has bash, zsh and fish complete model names.
set -euo pipefail
cd "$(dirname "$0")/.."

in_bash() {
    # shellcheck disable=SC2016  # The inner shell expands these.
    bash --norc -c '
        source completions/posdiag.bash
        read -ra COMP_WORDS <<<"$1"
        COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
        _posdiag posdiag "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
        echo "${COMPREPLY[@]}"' bash "$1"
}

# zsh completes only on a terminal, so the line is typed into one, with a tab, and then run.
in_zsh() {
    # shellcheck disable=SC2016
    timeout 30 zsh -f -c '
        zmodload zsh/zpty
        zpty shell zsh -f -i
        zpty -w shell "fpath=(\$PWD/completions \$fpath); autoload compinit; compinit -uD"
        zpty -w shell "posdiag() { print \"<\$@[-1]>\" END\${:-}ED }"
        zpty -w shell "$1"$'\''\t'\''
        zpty -r shell seen "*ENDED*"
        print -r -- ${${seen##*<}%%>*}' zsh "$1"
}

in_fish() {
    # shellcheck disable=SC2016
    fish --no-config -c 'source completions/posdiag.fish; complete -C $argv[1]' "$1" | cut -f1
}

remarks=$(mandoc -T lint man/*.1 2>&1) || true
[[ -z $remarks ]] || { echo "$remarks" >&2; exit 1; }
echo "ok: man pages"

for shell in bash zsh fish; do
    for line in "status --model" "reset lane3 -m" "decode --model" models simulate; do
        offered=$("in_$shell" "posdiag $line ncr")
        [[ $offered == ncr-7197 ]] || { echo "$shell, $line: got '$offered'" >&2; exit 1; }
    done
    echo "ok: $shell"
done
