# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_posdiag_global_optspecs
    string join \n h/help V/version
end

function __fish_posdiag_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_posdiag_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_posdiag_using_subcommand
    set -l cmd (__fish_posdiag_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c posdiag -n "__fish_posdiag_needs_command" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_needs_command" -s V -l version -d 'Print version'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "status" -d 'Say what is wrong with a printer, and change nothing'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "recover" -d 'End a fault, and keep the queued receipts'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "reset" -d 'Reset a printer, which can discard queued receipts'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "probe" -d 'Find the model, the speed, the identity and the wear'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "watch" -d 'Report each change until stopped'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "test" -d 'Print a test slip, and check that it was printed'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "find" -d 'List the printers on the network and on this machine'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "ports" -d 'List this machine\'s ports and queues, and open none'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "models" -d 'List the models, and how each fact is known'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "decode" -d 'Explain bytes that a printer sent'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "options" -d 'List the options that the first six commands share'
complete -c posdiag -n "__fish_posdiag_needs_command" -f -a "simulate" -d 'Serve a simulated printer'
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -s m -l model -d 'The name on the printer\'s label, or a model\'s id' -r -f -a "ithaca-relative\t''
ithaca-90plus\t''
ithaca-90plus-epos\t''
ithaca-80plus\t''
ithaca-150\t''
ithaca-itherm280\t''
ithaca-8000\t''
ithaca-9000\t''
ithaca-epic630\t''
ithaca-epic880\t''
ithaca-epic3000\t''
toshiba-bep\t''
toshiba-bep-wlan\t''
toshiba-bep-braces\t''
toshiba-tpcl\t''
toshiba-b850\t''
axiohm-apos\t''
axiohm-a794\t''
axiohm-a795\t''
axiohm-a798\t''
axiohm-a799\t''
axiohm-a760\t''
axiohm-a776\t''
axiohm-relative\t''
ncr-7197\t''
ncr-7198\t''
ncr-7199\t''
ncr-7167\t''
ncr-7168\t''
ncr-7169\t''
ncr-relative\t''
escpos\t''
escpos-slip\t''
star\t''
suremark-4610\t''
zebra\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -s b -l baud -d 'Serial speed [default: 9600]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l framing -d 'Serial data bits, parity and stop bits [default: 8N1]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l timeout -d 'How long to wait for each reply; twice that for the first' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l format -d 'text, json, csv, prometheus or nagios' -r -f -a "text\t''
json\t''
csv\t''
prometheus\t''
nagios\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -s o -l output -d 'Write the results to FILE, replacing it atomically' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l trace -d 'Record both directions in FILE, for replay:FILE' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l inventory -d 'The CSV file of names [env: POSDIAG_INVENTORY]' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l tag -d 'Every printer with this tag; repeat it for more' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -s j -l jobs -d 'At most N printers at once [default: as many as needed]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l strict -d 'Exit with 1 on a warning too'
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l now -d 'Ask a stalled printer now, and not when it is next due'
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -s v -l verbose -d 'Show each exchange in hex, on stderr'
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -s q -l quiet -d 'Show no results; the exit code tells'
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l all -d 'Every printer in the inventory'
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -l unordered -d 'Write each printer\'s JSON or CSV line when it is done'
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -s y -l yes -d 'Do not ask about several printers or waiting jobs'
complete -c posdiag -n "__fish_posdiag_using_subcommand status" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l wait -d 'Wait this long for someone to remove the cause' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l via -d 'The form: gs, dle; enq, init; esc-wr, esc-at' -r -f -a "gs\t''
dle\t''
enq\t''
init\t''
esc-wr\t''
esc-at\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -s m -l model -d 'The name on the printer\'s label, or a model\'s id' -r -f -a "ithaca-relative\t''
ithaca-90plus\t''
ithaca-90plus-epos\t''
ithaca-80plus\t''
ithaca-150\t''
ithaca-itherm280\t''
ithaca-8000\t''
ithaca-9000\t''
ithaca-epic630\t''
ithaca-epic880\t''
ithaca-epic3000\t''
toshiba-bep\t''
toshiba-bep-wlan\t''
toshiba-bep-braces\t''
toshiba-tpcl\t''
toshiba-b850\t''
axiohm-apos\t''
axiohm-a794\t''
axiohm-a795\t''
axiohm-a798\t''
axiohm-a799\t''
axiohm-a760\t''
axiohm-a776\t''
axiohm-relative\t''
ncr-7197\t''
ncr-7198\t''
ncr-7199\t''
ncr-7167\t''
ncr-7168\t''
ncr-7169\t''
ncr-relative\t''
escpos\t''
escpos-slip\t''
star\t''
suremark-4610\t''
zebra\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -s b -l baud -d 'Serial speed [default: 9600]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l framing -d 'Serial data bits, parity and stop bits [default: 8N1]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l timeout -d 'How long to wait for each reply; twice that for the first' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l format -d 'text, json, csv, prometheus or nagios' -r -f -a "text\t''
json\t''
csv\t''
prometheus\t''
nagios\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -s o -l output -d 'Write the results to FILE, replacing it atomically' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l trace -d 'Record both directions in FILE, for replay:FILE' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l inventory -d 'The CSV file of names [env: POSDIAG_INVENTORY]' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l tag -d 'Every printer with this tag; repeat it for more' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -s j -l jobs -d 'At most N printers at once [default: as many as needed]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l clear -d 'Discard the queued receipts'
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l dry-run -d 'Show the bytes, and do not send them'
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -s v -l verbose -d 'Show each exchange in hex, on stderr'
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -s q -l quiet -d 'Show no results; the exit code tells'
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l all -d 'Every printer in the inventory'
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -l unordered -d 'Write each printer\'s JSON or CSV line when it is done'
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -s y -l yes -d 'Do not ask about several printers or waiting jobs'
complete -c posdiag -n "__fish_posdiag_using_subcommand recover" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l deadline -d 'Give up this long after sending' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l via -d 'The form: gs, dle; enq, init; esc-wr, esc-at' -r -f -a "gs\t''
dle\t''
enq\t''
init\t''
esc-wr\t''
esc-at\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -s m -l model -d 'The name on the printer\'s label, or a model\'s id' -r -f -a "ithaca-relative\t''
ithaca-90plus\t''
ithaca-90plus-epos\t''
ithaca-80plus\t''
ithaca-150\t''
ithaca-itherm280\t''
ithaca-8000\t''
ithaca-9000\t''
ithaca-epic630\t''
ithaca-epic880\t''
ithaca-epic3000\t''
toshiba-bep\t''
toshiba-bep-wlan\t''
toshiba-bep-braces\t''
toshiba-tpcl\t''
toshiba-b850\t''
axiohm-apos\t''
axiohm-a794\t''
axiohm-a795\t''
axiohm-a798\t''
axiohm-a799\t''
axiohm-a760\t''
axiohm-a776\t''
axiohm-relative\t''
ncr-7197\t''
ncr-7198\t''
ncr-7199\t''
ncr-7167\t''
ncr-7168\t''
ncr-7169\t''
ncr-relative\t''
escpos\t''
escpos-slip\t''
star\t''
suremark-4610\t''
zebra\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -s b -l baud -d 'Serial speed [default: 9600]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l framing -d 'Serial data bits, parity and stop bits [default: 8N1]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l timeout -d 'How long to wait for each reply; twice that for the first' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l format -d 'text, json, csv, prometheus or nagios' -r -f -a "text\t''
json\t''
csv\t''
prometheus\t''
nagios\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -s o -l output -d 'Write the results to FILE, replacing it atomically' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l trace -d 'Record both directions in FILE, for replay:FILE' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l inventory -d 'The CSV file of names [env: POSDIAG_INVENTORY]' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l tag -d 'Every printer with this tag; repeat it for more' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -s j -l jobs -d 'At most N printers at once [default: as many as needed]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l hard -d 'Reboot the firmware'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l unstick -d 'First finish a half-sent image with zeros'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l no-wait -d 'Send the command, and do not check it'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l dry-run -d 'Show the bytes, and do not send them'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -s v -l verbose -d 'Show each exchange in hex, on stderr'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -s q -l quiet -d 'Show no results; the exit code tells'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l all -d 'Every printer in the inventory'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -l unordered -d 'Write each printer\'s JSON or CSV line when it is done'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -s y -l yes -d 'Do not ask about several printers or waiting jobs'
complete -c posdiag -n "__fish_posdiag_using_subcommand reset" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l count -d 'Measure loss and round trip with N questions' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l save -d 'Put what was found in the inventory as NAME' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -s m -l model -d 'The name on the printer\'s label, or a model\'s id' -r -f -a "ithaca-relative\t''
ithaca-90plus\t''
ithaca-90plus-epos\t''
ithaca-80plus\t''
ithaca-150\t''
ithaca-itherm280\t''
ithaca-8000\t''
ithaca-9000\t''
ithaca-epic630\t''
ithaca-epic880\t''
ithaca-epic3000\t''
toshiba-bep\t''
toshiba-bep-wlan\t''
toshiba-bep-braces\t''
toshiba-tpcl\t''
toshiba-b850\t''
axiohm-apos\t''
axiohm-a794\t''
axiohm-a795\t''
axiohm-a798\t''
axiohm-a799\t''
axiohm-a760\t''
axiohm-a776\t''
axiohm-relative\t''
ncr-7197\t''
ncr-7198\t''
ncr-7199\t''
ncr-7167\t''
ncr-7168\t''
ncr-7169\t''
ncr-relative\t''
escpos\t''
escpos-slip\t''
star\t''
suremark-4610\t''
zebra\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -s b -l baud -d 'Serial speed [default: 9600]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l framing -d 'Serial data bits, parity and stop bits [default: 8N1]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l timeout -d 'How long to wait for each reply; twice that for the first' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l format -d 'text, json, csv, prometheus or nagios' -r -f -a "text\t''
json\t''
csv\t''
prometheus\t''
nagios\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -s o -l output -d 'Write the results to FILE, replacing it atomically' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l trace -d 'Record both directions in FILE, for replay:FILE' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l inventory -d 'The CSV file of names [env: POSDIAG_INVENTORY]' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l tag -d 'Every printer with this tag; repeat it for more' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -s j -l jobs -d 'At most N printers at once [default: as many as needed]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l gentle -d 'Skip the questions that can print or cut on other makes'
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l scan-baud -d 'Try the likely speeds; a wrong one can print junk'
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -s v -l verbose -d 'Show each exchange in hex, on stderr'
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -s q -l quiet -d 'Show no results; the exit code tells'
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l all -d 'Every printer in the inventory'
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -l unordered -d 'Write each printer\'s JSON or CSV line when it is done'
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -s y -l yes -d 'Do not ask about several printers or waiting jobs'
complete -c posdiag -n "__fish_posdiag_using_subcommand probe" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l interval -d 'The time between polls' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l for -d 'Stop after this long' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l until -d 'Stop at this state: ready or fault' -r -f -a "ready\t''
fault\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l exec -d 'Run this on each change, with POSDIAG_* variables set' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -s m -l model -d 'The name on the printer\'s label, or a model\'s id' -r -f -a "ithaca-relative\t''
ithaca-90plus\t''
ithaca-90plus-epos\t''
ithaca-80plus\t''
ithaca-150\t''
ithaca-itherm280\t''
ithaca-8000\t''
ithaca-9000\t''
ithaca-epic630\t''
ithaca-epic880\t''
ithaca-epic3000\t''
toshiba-bep\t''
toshiba-bep-wlan\t''
toshiba-bep-braces\t''
toshiba-tpcl\t''
toshiba-b850\t''
axiohm-apos\t''
axiohm-a794\t''
axiohm-a795\t''
axiohm-a798\t''
axiohm-a799\t''
axiohm-a760\t''
axiohm-a776\t''
axiohm-relative\t''
ncr-7197\t''
ncr-7198\t''
ncr-7199\t''
ncr-7167\t''
ncr-7168\t''
ncr-7169\t''
ncr-relative\t''
escpos\t''
escpos-slip\t''
star\t''
suremark-4610\t''
zebra\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -s b -l baud -d 'Serial speed [default: 9600]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l framing -d 'Serial data bits, parity and stop bits [default: 8N1]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l timeout -d 'How long to wait for each reply; twice that for the first' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l format -d 'text, json, csv, prometheus or nagios' -r -f -a "text\t''
json\t''
csv\t''
prometheus\t''
nagios\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -s o -l output -d 'Write the results to FILE, replacing it atomically' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l trace -d 'Record both directions in FILE, for replay:FILE' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l inventory -d 'The CSV file of names [env: POSDIAG_INVENTORY]' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l tag -d 'Every printer with this tag; repeat it for more' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -s j -l jobs -d 'At most N printers at once [default: as many as needed]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l hold -d 'Keep the port between polls, which locks the till out'
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -s v -l verbose -d 'Show each exchange in hex, on stderr'
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -s q -l quiet -d 'Show no results; the exit code tells'
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l all -d 'Every printer in the inventory'
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -l unordered -d 'Write each printer\'s JSON or CSV line when it is done'
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -s y -l yes -d 'Do not ask about several printers or waiting jobs'
complete -c posdiag -n "__fish_posdiag_using_subcommand watch" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l paper -d 'The width of a plain roll, such as 58 [default: 80]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l label -d 'A label\'s width and length: 50x30 (mm) or 4x6in' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -s m -l model -d 'The name on the printer\'s label, or a model\'s id' -r -f -a "ithaca-relative\t''
ithaca-90plus\t''
ithaca-90plus-epos\t''
ithaca-80plus\t''
ithaca-150\t''
ithaca-itherm280\t''
ithaca-8000\t''
ithaca-9000\t''
ithaca-epic630\t''
ithaca-epic880\t''
ithaca-epic3000\t''
toshiba-bep\t''
toshiba-bep-wlan\t''
toshiba-bep-braces\t''
toshiba-tpcl\t''
toshiba-b850\t''
axiohm-apos\t''
axiohm-a794\t''
axiohm-a795\t''
axiohm-a798\t''
axiohm-a799\t''
axiohm-a760\t''
axiohm-a776\t''
axiohm-relative\t''
ncr-7197\t''
ncr-7198\t''
ncr-7199\t''
ncr-7167\t''
ncr-7168\t''
ncr-7169\t''
ncr-relative\t''
escpos\t''
escpos-slip\t''
star\t''
suremark-4610\t''
zebra\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -s b -l baud -d 'Serial speed [default: 9600]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l framing -d 'Serial data bits, parity and stop bits [default: 8N1]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l timeout -d 'How long to wait for each reply; twice that for the first' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l format -d 'text, json, csv, prometheus or nagios' -r -f -a "text\t''
json\t''
csv\t''
prometheus\t''
nagios\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -s o -l output -d 'Write the results to FILE, replacing it atomically' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l trace -d 'Record both directions in FILE, for replay:FILE' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l inventory -d 'The CSV file of names [env: POSDIAG_INVENTORY]' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l tag -d 'Every printer with this tag; repeat it for more' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -s j -l jobs -d 'At most N printers at once [default: as many as needed]' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l drawer -d 'Open the cash drawer too'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l black-mark -d 'The labels have black marks, and no gaps'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l raster -d 'Draw the text as dots, for a Star TSP100'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l dry-run -d 'Show the bytes, and do not send them'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -s v -l verbose -d 'Show each exchange in hex, on stderr'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -s q -l quiet -d 'Show no results; the exit code tells'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l all -d 'Every printer in the inventory'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -l unordered -d 'Write each printer\'s JSON or CSV line when it is done'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -s y -l yes -d 'Do not ask about several printers or waiting jobs'
complete -c posdiag -n "__fish_posdiag_using_subcommand test" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -l subnet -d 'Ask each address of a subnet; repeat it for more' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -l for -d 'How long to wait for answers' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -l inventory -d 'The CSV file of names [env: POSDIAG_INVENTORY]' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -l format -d 'text, json or csv' -r -f -a "text\t''
json\t''
csv\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -s o -l output -d 'Write the results to FILE, replacing it atomically' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -l save -d 'Add the receipt and label printers to the inventory'
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -s y -l yes -d 'Allow a subnet larger than a /22'
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -s v -l verbose -d 'Say where it asked, on stderr'
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -s q -l quiet -d 'Show no results and no progress'
complete -c posdiag -n "__fish_posdiag_using_subcommand find" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand ports" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand ports" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand models" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand models" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand decode" -s m -l model -d 'The name on the printer\'s label, or a model\'s id' -r -f -a "ithaca-relative\t''
ithaca-90plus\t''
ithaca-90plus-epos\t''
ithaca-80plus\t''
ithaca-150\t''
ithaca-itherm280\t''
ithaca-8000\t''
ithaca-9000\t''
ithaca-epic630\t''
ithaca-epic880\t''
ithaca-epic3000\t''
toshiba-bep\t''
toshiba-bep-wlan\t''
toshiba-bep-braces\t''
toshiba-tpcl\t''
toshiba-b850\t''
axiohm-apos\t''
axiohm-a794\t''
axiohm-a795\t''
axiohm-a798\t''
axiohm-a799\t''
axiohm-a760\t''
axiohm-a776\t''
axiohm-relative\t''
ncr-7197\t''
ncr-7198\t''
ncr-7199\t''
ncr-7167\t''
ncr-7168\t''
ncr-7169\t''
ncr-relative\t''
escpos\t''
escpos-slip\t''
star\t''
suremark-4610\t''
zebra\t''"
complete -c posdiag -n "__fish_posdiag_using_subcommand decode" -l sent -d 'The question that they answer' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand decode" -l file -d 'Explain every exchange of a trace' -r -F
complete -c posdiag -n "__fish_posdiag_using_subcommand decode" -l json -d 'Write one JSON object a line'
complete -c posdiag -n "__fish_posdiag_using_subcommand decode" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand options" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand simulate" -l tcp -d 'Serve TCP; the default is 127.0.0.1:9100' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand simulate" -l udp -d 'Serve NCR\'s UDP; the default is 127.0.0.1:3000' -r
complete -c posdiag -n "__fish_posdiag_using_subcommand simulate" -l pty -d 'Serve a pty, as a serial port'
complete -c posdiag -n "__fish_posdiag_using_subcommand simulate" -s h -l help -d 'Print help'
complete -c posdiag -n "__fish_posdiag_using_subcommand models" -f -a "ithaca-relative ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 toshiba-bep toshiba-bep-wlan toshiba-bep-braces toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra"
complete -c posdiag -n "__fish_posdiag_using_subcommand simulate" -f -a "ithaca-90plus ithaca-90plus-epos ithaca-80plus ithaca-150 ithaca-itherm280 ithaca-8000 ithaca-9000 ithaca-epic630 ithaca-epic880 ithaca-epic3000 ithaca-relative toshiba-bep toshiba-bep-wlan toshiba-tpcl toshiba-b850 axiohm-apos axiohm-a794 axiohm-a795 axiohm-a798 axiohm-a799 axiohm-a760 axiohm-a776 axiohm-relative ncr-7197 ncr-7198 ncr-7199 ncr-7167 ncr-7168 ncr-7169 ncr-relative escpos escpos-slip star suremark-4610 zebra"
