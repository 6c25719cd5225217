
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'posdiag' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'posdiag'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'posdiag' {
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('status', 'status', [CompletionResultType]::ParameterValue, 'Say what is wrong with a printer, and change nothing')
            [CompletionResult]::new('recover', 'recover', [CompletionResultType]::ParameterValue, 'End a fault, and keep the queued receipts')
            [CompletionResult]::new('reset', 'reset', [CompletionResultType]::ParameterValue, 'Reset a printer, which can discard queued receipts')
            [CompletionResult]::new('probe', 'probe', [CompletionResultType]::ParameterValue, 'Find the model, the speed, the identity and the wear')
            [CompletionResult]::new('watch', 'watch', [CompletionResultType]::ParameterValue, 'Report each change until stopped')
            [CompletionResult]::new('test', 'test', [CompletionResultType]::ParameterValue, 'Print a test slip, and check that it was printed')
            [CompletionResult]::new('find', 'find', [CompletionResultType]::ParameterValue, 'List the printers on the network and on this machine')
            [CompletionResult]::new('ports', 'ports', [CompletionResultType]::ParameterValue, 'List this machine''s ports and queues, and open none')
            [CompletionResult]::new('models', 'models', [CompletionResultType]::ParameterValue, 'List the models, and how each fact is known')
            [CompletionResult]::new('decode', 'decode', [CompletionResultType]::ParameterValue, 'Explain bytes that a printer sent')
            [CompletionResult]::new('options', 'options', [CompletionResultType]::ParameterValue, 'List the options that the first six commands share')
            [CompletionResult]::new('simulate', 'simulate', [CompletionResultType]::ParameterValue, 'Serve a simulated printer')
            break
        }
        'posdiag;status' {
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('--model', '--model', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--baud', '--baud', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--framing', '--framing', [CompletionResultType]::ParameterName, 'Serial data bits, parity and stop bits [default: 8N1]')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long to wait for each reply; twice that for the first')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'text, json, csv, prometheus or nagios')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Record both directions in FILE, for replay:FILE')
            [CompletionResult]::new('--inventory', '--inventory', [CompletionResultType]::ParameterName, 'The CSV file of names [env: POSDIAG_INVENTORY]')
            [CompletionResult]::new('--tag', '--tag', [CompletionResultType]::ParameterName, 'Every printer with this tag; repeat it for more')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with 1 on a warning too')
            [CompletionResult]::new('--now', '--now', [CompletionResultType]::ParameterName, 'Ask a stalled printer now, and not when it is next due')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--all', '--all', [CompletionResultType]::ParameterName, 'Every printer in the inventory')
            [CompletionResult]::new('--unordered', '--unordered', [CompletionResultType]::ParameterName, 'Write each printer''s JSON or CSV line when it is done')
            [CompletionResult]::new('-y', '-y', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('--yes', '--yes', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;recover' {
            [CompletionResult]::new('--wait', '--wait', [CompletionResultType]::ParameterName, 'Wait this long for someone to remove the cause')
            [CompletionResult]::new('--via', '--via', [CompletionResultType]::ParameterName, 'The form: gs, dle; enq, init; esc-wr, esc-at')
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('--model', '--model', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--baud', '--baud', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--framing', '--framing', [CompletionResultType]::ParameterName, 'Serial data bits, parity and stop bits [default: 8N1]')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long to wait for each reply; twice that for the first')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'text, json, csv, prometheus or nagios')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Record both directions in FILE, for replay:FILE')
            [CompletionResult]::new('--inventory', '--inventory', [CompletionResultType]::ParameterName, 'The CSV file of names [env: POSDIAG_INVENTORY]')
            [CompletionResult]::new('--tag', '--tag', [CompletionResultType]::ParameterName, 'Every printer with this tag; repeat it for more')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--clear', '--clear', [CompletionResultType]::ParameterName, 'Discard the queued receipts')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Show the bytes, and do not send them')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--all', '--all', [CompletionResultType]::ParameterName, 'Every printer in the inventory')
            [CompletionResult]::new('--unordered', '--unordered', [CompletionResultType]::ParameterName, 'Write each printer''s JSON or CSV line when it is done')
            [CompletionResult]::new('-y', '-y', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('--yes', '--yes', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;reset' {
            [CompletionResult]::new('--deadline', '--deadline', [CompletionResultType]::ParameterName, 'Give up this long after sending')
            [CompletionResult]::new('--via', '--via', [CompletionResultType]::ParameterName, 'The form: gs, dle; enq, init; esc-wr, esc-at')
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('--model', '--model', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--baud', '--baud', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--framing', '--framing', [CompletionResultType]::ParameterName, 'Serial data bits, parity and stop bits [default: 8N1]')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long to wait for each reply; twice that for the first')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'text, json, csv, prometheus or nagios')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Record both directions in FILE, for replay:FILE')
            [CompletionResult]::new('--inventory', '--inventory', [CompletionResultType]::ParameterName, 'The CSV file of names [env: POSDIAG_INVENTORY]')
            [CompletionResult]::new('--tag', '--tag', [CompletionResultType]::ParameterName, 'Every printer with this tag; repeat it for more')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--hard', '--hard', [CompletionResultType]::ParameterName, 'Reboot the firmware')
            [CompletionResult]::new('--unstick', '--unstick', [CompletionResultType]::ParameterName, 'First finish a half-sent image with zeros')
            [CompletionResult]::new('--no-wait', '--no-wait', [CompletionResultType]::ParameterName, 'Send the command, and do not check it')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Show the bytes, and do not send them')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--all', '--all', [CompletionResultType]::ParameterName, 'Every printer in the inventory')
            [CompletionResult]::new('--unordered', '--unordered', [CompletionResultType]::ParameterName, 'Write each printer''s JSON or CSV line when it is done')
            [CompletionResult]::new('-y', '-y', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('--yes', '--yes', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;probe' {
            [CompletionResult]::new('--count', '--count', [CompletionResultType]::ParameterName, 'Measure loss and round trip with N questions')
            [CompletionResult]::new('--save', '--save', [CompletionResultType]::ParameterName, 'Put what was found in the inventory as NAME')
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('--model', '--model', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--baud', '--baud', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--framing', '--framing', [CompletionResultType]::ParameterName, 'Serial data bits, parity and stop bits [default: 8N1]')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long to wait for each reply; twice that for the first')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'text, json, csv, prometheus or nagios')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Record both directions in FILE, for replay:FILE')
            [CompletionResult]::new('--inventory', '--inventory', [CompletionResultType]::ParameterName, 'The CSV file of names [env: POSDIAG_INVENTORY]')
            [CompletionResult]::new('--tag', '--tag', [CompletionResultType]::ParameterName, 'Every printer with this tag; repeat it for more')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--gentle', '--gentle', [CompletionResultType]::ParameterName, 'Skip the questions that can print or cut on other makes')
            [CompletionResult]::new('--scan-baud', '--scan-baud', [CompletionResultType]::ParameterName, 'Try the likely speeds; a wrong one can print junk')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--all', '--all', [CompletionResultType]::ParameterName, 'Every printer in the inventory')
            [CompletionResult]::new('--unordered', '--unordered', [CompletionResultType]::ParameterName, 'Write each printer''s JSON or CSV line when it is done')
            [CompletionResult]::new('-y', '-y', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('--yes', '--yes', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;watch' {
            [CompletionResult]::new('--interval', '--interval', [CompletionResultType]::ParameterName, 'The time between polls')
            [CompletionResult]::new('--for', '--for', [CompletionResultType]::ParameterName, 'Stop after this long')
            [CompletionResult]::new('--until', '--until', [CompletionResultType]::ParameterName, 'Stop at this state: ready or fault')
            [CompletionResult]::new('--exec', '--exec', [CompletionResultType]::ParameterName, 'Run this on each change, with POSDIAG_* variables set')
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('--model', '--model', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--baud', '--baud', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--framing', '--framing', [CompletionResultType]::ParameterName, 'Serial data bits, parity and stop bits [default: 8N1]')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long to wait for each reply; twice that for the first')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'text, json, csv, prometheus or nagios')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Record both directions in FILE, for replay:FILE')
            [CompletionResult]::new('--inventory', '--inventory', [CompletionResultType]::ParameterName, 'The CSV file of names [env: POSDIAG_INVENTORY]')
            [CompletionResult]::new('--tag', '--tag', [CompletionResultType]::ParameterName, 'Every printer with this tag; repeat it for more')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--hold', '--hold', [CompletionResultType]::ParameterName, 'Keep the port between polls, which locks the till out')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--all', '--all', [CompletionResultType]::ParameterName, 'Every printer in the inventory')
            [CompletionResult]::new('--unordered', '--unordered', [CompletionResultType]::ParameterName, 'Write each printer''s JSON or CSV line when it is done')
            [CompletionResult]::new('-y', '-y', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('--yes', '--yes', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;test' {
            [CompletionResult]::new('--paper', '--paper', [CompletionResultType]::ParameterName, 'The width of a plain roll, such as 58 [default: 80]')
            [CompletionResult]::new('--label', '--label', [CompletionResultType]::ParameterName, 'A label''s width and length: 50x30 (mm) or 4x6in')
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('--model', '--model', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('-b', '-b', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--baud', '--baud', [CompletionResultType]::ParameterName, 'Serial speed [default: 9600]')
            [CompletionResult]::new('--framing', '--framing', [CompletionResultType]::ParameterName, 'Serial data bits, parity and stop bits [default: 8N1]')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long to wait for each reply; twice that for the first')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'text, json, csv, prometheus or nagios')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--trace', '--trace', [CompletionResultType]::ParameterName, 'Record both directions in FILE, for replay:FILE')
            [CompletionResult]::new('--inventory', '--inventory', [CompletionResultType]::ParameterName, 'The CSV file of names [env: POSDIAG_INVENTORY]')
            [CompletionResult]::new('--tag', '--tag', [CompletionResultType]::ParameterName, 'Every printer with this tag; repeat it for more')
            [CompletionResult]::new('-j', '-j', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--jobs', '--jobs', [CompletionResultType]::ParameterName, 'At most N printers at once [default: as many as needed]')
            [CompletionResult]::new('--drawer', '--drawer', [CompletionResultType]::ParameterName, 'Open the cash drawer too')
            [CompletionResult]::new('--black-mark', '--black-mark', [CompletionResultType]::ParameterName, 'The labels have black marks, and no gaps')
            [CompletionResult]::new('--raster', '--raster', [CompletionResultType]::ParameterName, 'Draw the text as dots, for a Star TSP100')
            [CompletionResult]::new('--dry-run', '--dry-run', [CompletionResultType]::ParameterName, 'Show the bytes, and do not send them')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Show each exchange in hex, on stderr')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no results; the exit code tells')
            [CompletionResult]::new('--all', '--all', [CompletionResultType]::ParameterName, 'Every printer in the inventory')
            [CompletionResult]::new('--unordered', '--unordered', [CompletionResultType]::ParameterName, 'Write each printer''s JSON or CSV line when it is done')
            [CompletionResult]::new('-y', '-y', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('--yes', '--yes', [CompletionResultType]::ParameterName, 'Do not ask about several printers or waiting jobs')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;find' {
            [CompletionResult]::new('--subnet', '--subnet', [CompletionResultType]::ParameterName, 'Ask each address of a subnet; repeat it for more')
            [CompletionResult]::new('--for', '--for', [CompletionResultType]::ParameterName, 'How long to wait for answers')
            [CompletionResult]::new('--inventory', '--inventory', [CompletionResultType]::ParameterName, 'The CSV file of names [env: POSDIAG_INVENTORY]')
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'text, json or csv')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'Write the results to FILE, replacing it atomically')
            [CompletionResult]::new('--save', '--save', [CompletionResultType]::ParameterName, 'Add the receipt and label printers to the inventory')
            [CompletionResult]::new('-y', '-y', [CompletionResultType]::ParameterName, 'Allow a subnet larger than a /22')
            [CompletionResult]::new('--yes', '--yes', [CompletionResultType]::ParameterName, 'Allow a subnet larger than a /22')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-v', '-v', [CompletionResultType]::ParameterName, 'Say where it asked, on stderr')
            [CompletionResult]::new('--verbose', '--verbose', [CompletionResultType]::ParameterName, 'Say where it asked, on stderr')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Show no results and no progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Show no results and no progress')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;ports' {
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;models' {
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;decode' {
            [CompletionResult]::new('-m', '-m', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('--model', '--model', [CompletionResultType]::ParameterName, 'The name on the printer''s label, or a model''s id')
            [CompletionResult]::new('--sent', '--sent', [CompletionResultType]::ParameterName, 'The question that they answer')
            [CompletionResult]::new('--file', '--file', [CompletionResultType]::ParameterName, 'Explain every exchange of a trace')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'Write one JSON object a line')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;options' {
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'posdiag;simulate' {
            [CompletionResult]::new('--tcp', '--tcp', [CompletionResultType]::ParameterName, 'Serve TCP; the default is 127.0.0.1:9100')
            [CompletionResult]::new('--udp', '--udp', [CompletionResultType]::ParameterName, 'Serve NCR''s UDP; the default is 127.0.0.1:3000')
            [CompletionResult]::new('--pty', '--pty', [CompletionResultType]::ParameterName, 'Serve a pty, as a serial port')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
    })

    $previous = $commandElements.Where{ $_.Extent.EndOffset -lt $cursorPosition }[-1].Extent.Text
    $values = @()
    if ($previous -cin '--via') { $values = 'gs', 'dle', 'enq', 'init', 'esc-wr', 'esc-at' }
    if ($previous -cin 'simulate') { $values = 'ithaca-90plus', 'ithaca-90plus-epos', 'ithaca-80plus', 'ithaca-150', 'ithaca-itherm280', 'ithaca-8000', 'ithaca-9000', 'ithaca-epic630', 'ithaca-epic880', 'ithaca-epic3000', 'ithaca-relative', 'toshiba-bep', 'toshiba-bep-wlan', 'toshiba-tpcl', 'toshiba-b850', 'axiohm-apos', 'axiohm-a794', 'axiohm-a795', 'axiohm-a798', 'axiohm-a799', 'axiohm-a760', 'axiohm-a776', 'axiohm-relative', 'ncr-7197', 'ncr-7198', 'ncr-7199', 'ncr-7167', 'ncr-7168', 'ncr-7169', 'ncr-relative', 'escpos', 'escpos-slip', 'star', 'suremark-4610', 'zebra' }
    if ($previous -cin '--model', '-m', 'models') { $values = 'ithaca-relative', 'ithaca-90plus', 'ithaca-90plus-epos', 'ithaca-80plus', 'ithaca-150', 'ithaca-itherm280', 'ithaca-8000', 'ithaca-9000', 'ithaca-epic630', 'ithaca-epic880', 'ithaca-epic3000', 'toshiba-bep', 'toshiba-bep-wlan', 'toshiba-bep-braces', 'toshiba-tpcl', 'toshiba-b850', 'axiohm-apos', 'axiohm-a794', 'axiohm-a795', 'axiohm-a798', 'axiohm-a799', 'axiohm-a760', 'axiohm-a776', 'axiohm-relative', 'ncr-7197', 'ncr-7198', 'ncr-7199', 'ncr-7167', 'ncr-7168', 'ncr-7169', 'ncr-relative', 'escpos', 'escpos-slip', 'star', 'suremark-4610', 'zebra' }
    if ($previous -cin '--until') { $values = 'ready', 'fault' }
    if ($previous -cin '--format') { $values = 'text', 'json', 'csv' }
    if ($previous -cin '--format') { $values = 'text', 'json', 'csv', 'prometheus', 'nagios' }
    if ($values) {
        $completions = @($values | ForEach-Object { [CompletionResult]::new($_, $_, [CompletionResultType]::ParameterValue, $_) })
    }

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
