groups:
  - name: posdiag
    rules:
      # The delay leaves a cashier time to change the roll.
      - alert: PrinterOutOfPaper
        expr: posdiag_condition{condition="paper-out"} == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.printer }} is out of paper"

      - alert: PrinterFault
        expr: >-
          posdiag_state{state="fault"} == 1
          unless ignoring (state, condition) posdiag_condition{condition="paper-out"} == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.printer }} cannot print"

      - alert: PrinterNotAnswering
        expr: posdiag_up == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.printer }} gives no valid answer"

      - alert: PrinterNeedsAttention
        expr: posdiag_state{state="warning"} == 1
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.printer }} needs attention soon"

      # The file outlives posdiag, and would go on saying that all is well.
      # A faulted printer is left out: watch asks a stalled one less and less often.
      - alert: PosdiagStale
        expr: >-
          time() - posdiag_checked_timestamp_seconds > 600
          unless ignoring (state) posdiag_state{state="fault"} == 1
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.printer }} has not been checked for 10 minutes"

      - alert: PosdiagRunFailed
        expr: posdiag_run_ok == 0
        labels: {severity: critical}
        annotations:
          summary: "Bad arguments or a bad inventory stop posdiag on {{ $labels.instance }}"

      - alert: PosdiagMissing
        expr: absent(posdiag_run_ok)
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: No machine reports posdiag's metrics
