_posdiag() {
    local i cur prev opts cmd
    COMPREPLY=()
    if [[ "${BASH_VERSINFO[0]}" -ge 4 ]]; then
        cur="$2"
    else
        cur="${COMP_WORDS[COMP_CWORD]}"
    fi
    prev="$3"
    cmd=""
    opts=""

    for i in "${COMP_WORDS[@]:0:COMP_CWORD}"
    do
        case "${cmd},${i}" in
            ",$1")
                cmd="posdiag"
                ;;
            posdiag,decode)
                cmd="posdiag__subcmd__decode"
                ;;
            posdiag,find)
                cmd="posdiag__subcmd__find"
                ;;
            posdiag,models)
                cmd="posdiag__subcmd__models"
                ;;
            posdiag,options)
                cmd="posdiag__subcmd__options"
                ;;
            posdiag,ports)
                cmd="posdiag__subcmd__ports"
                ;;
            posdiag,probe)
                cmd="posdiag__subcmd__probe"
                ;;
            posdiag,recover)
                cmd="posdiag__subcmd__recover"
                ;;
            posdiag,reset)
                cmd="posdiag__subcmd__reset"
                ;;
            posdiag,simulate)
                cmd="posdiag__subcmd__simulate"
                ;;
            posdiag,status)
                cmd="posdiag__subcmd__status"
                ;;
            posdiag,test)
                cmd="posdiag__subcmd__test"
                ;;
            posdiag,watch)
                cmd="posdiag__subcmd__watch"
                ;;
            *)
                ;;
        esac
    done

    case "${cmd}" in
        posdiag)
            opts="-h -V --help --version status recover reset probe watch test find ports models decode options simulate"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 1 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__decode)
            opts="-m -h --model --sent --file --json --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --model)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                --sent)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --file)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__find)
            opts="-y -o -v -q -h --subnet --for --save --inventory --yes --format --json --output --verbose --quiet --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --subnet)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --for)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --inventory)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --format)
                    COMPREPLY=($(compgen -W "text json csv" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -o)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__models)
            opts="-h --json --help ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__options)
            opts="-h --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__ports)
            opts="-h --json --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__probe)
            opts="-m -b -o -v -q -j -y -h --gentle --scan-baud --count --save --model --baud --framing --timeout --format --json --output --verbose --quiet --trace --inventory --all --tag --jobs --unordered --yes --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --count)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --save)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                --baud)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --framing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timeout)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --format)
                    COMPREPLY=($(compgen -W "text json csv prometheus nagios" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -o)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --trace)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --inventory)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tag)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --jobs)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -j)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__recover)
            opts="-m -b -o -v -q -j -y -h --clear --wait --via --dry-run --model --baud --framing --timeout --format --json --output --verbose --quiet --trace --inventory --all --tag --jobs --unordered --yes --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --wait)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --via)
                    COMPREPLY=($(compgen -W "gs dle enq init esc-wr esc-at" -- "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                --baud)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --framing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timeout)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --format)
                    COMPREPLY=($(compgen -W "text json csv prometheus nagios" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -o)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --trace)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --inventory)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tag)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --jobs)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -j)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__reset)
            opts="-m -b -o -v -q -j -y -h --hard --unstick --no-wait --deadline --via --dry-run --model --baud --framing --timeout --format --json --output --verbose --quiet --trace --inventory --all --tag --jobs --unordered --yes --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --deadline)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --via)
                    COMPREPLY=($(compgen -W "gs dle enq init esc-wr esc-at" -- "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                --baud)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --framing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timeout)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --format)
                    COMPREPLY=($(compgen -W "text json csv prometheus nagios" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -o)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --trace)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --inventory)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tag)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --jobs)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -j)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__simulate)
            opts="-h --pty --tcp --udp --help ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 ithaca-relative toshiba-bep toshiba-bep-wlan toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --tcp)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --udp)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__status)
            opts="-m -b -o -v -q -j -y -h --strict --now --model --baud --framing --timeout --format --json --output --verbose --quiet --trace --inventory --all --tag --jobs --unordered --yes --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --model)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                --baud)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --framing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timeout)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --format)
                    COMPREPLY=($(compgen -W "text json csv prometheus nagios" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -o)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --trace)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --inventory)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tag)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --jobs)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -j)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__test)
            opts="-m -b -o -v -q -j -y -h --drawer --paper --label --black-mark --raster --dry-run --model --baud --framing --timeout --format --json --output --verbose --quiet --trace --inventory --all --tag --jobs --unordered --yes --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --paper)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --label)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                --baud)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --framing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timeout)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --format)
                    COMPREPLY=($(compgen -W "text json csv prometheus nagios" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -o)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --trace)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --inventory)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tag)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --jobs)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -j)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
        posdiag__subcmd__watch)
            opts="-m -b -o -v -q -j -y -h --interval --for --until --exec --hold --model --baud --framing --timeout --format --json --output --verbose --quiet --trace --inventory --all --tag --jobs --unordered --yes --help"
            if [[ ${cur} == -* || ${COMP_CWORD} -eq 2 ]] ; then
                COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
                return 0
            fi
            case "${prev}" in
                --interval)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --for)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --until)
                    COMPREPLY=($(compgen -W "ready fault" -- "${cur}"))
                    return 0
                    ;;
                --exec)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --model)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                -m)
                    COMPREPLY=($(compgen -W "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra" -- "${cur}"))
                    return 0
                    ;;
                --baud)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -b)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --framing)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --timeout)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --format)
                    COMPREPLY=($(compgen -W "text json csv prometheus nagios" -- "${cur}"))
                    return 0
                    ;;
                --output)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -o)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --trace)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --inventory)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --tag)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                --jobs)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                -j)
                    COMPREPLY=($(compgen -f "${cur}"))
                    return 0
                    ;;
                *)
                    COMPREPLY=()
                    ;;
            esac
            COMPREPLY=( $(compgen -W "${opts}" -- "${cur}") )
            return 0
            ;;
    esac
}

if [[ "${BASH_VERSINFO[0]}" -eq 4 && "${BASH_VERSINFO[1]}" -ge 4 || "${BASH_VERSINFO[0]}" -gt 4 ]]; then
    complete -F _posdiag -o nosort -o bashdefault -o default posdiag
else
    complete -F _posdiag -o bashdefault -o default posdiag
fi
