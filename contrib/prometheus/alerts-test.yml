# promtool test rules contrib/prometheus/alerts-test.yml
rule_files: [alerts.yml]

tests:
  - name: a healthy printer raises nothing
    interval: 1m
    input_series:
      - {series: 'posdiag_run_ok', values: 1x60}
      - {series: 'posdiag_up{printer="lane3"}', values: 1x60}
      - {series: 'posdiag_state{printer="lane3",state="fault"}', values: 0x60}
      - {series: 'posdiag_state{printer="lane3",state="warning"}', values: 0x60}
      - {series: 'posdiag_condition{printer="lane3",condition="paper-out"}', values: 0x60}
      - {series: 'posdiag_checked_timestamp_seconds{printer="lane3"}', values: 0+60x60}
    promql_expr_test:
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 50m
        exp_samples: []

  - name: paper out raises one alert, after time to change the roll
    interval: 1m
    input_series:
      - {series: 'posdiag_run_ok', values: 1x60}
      - {series: 'posdiag_state{printer="lane3",state="fault"}', values: 1x60}
      - {series: 'posdiag_condition{printer="lane3",condition="paper-out"}', values: 1x60}
      - {series: 'posdiag_checked_timestamp_seconds{printer="lane3"}', values: 0x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples: []
      - expr: *firing
        eval_time: 20m
        exp_samples: [{labels: '{alertname="PrinterOutOfPaper"}', value: 1}]

  - name: another fault
    interval: 1m
    input_series:
      - {series: 'posdiag_run_ok', values: 1x60}
      - {series: 'posdiag_state{printer="lane3",state="fault"}', values: 1x60}
      - {series: 'posdiag_condition{printer="lane3",condition="paper-out"}', values: 0x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples: [{labels: '{alertname="PrinterFault"}', value: 1}]

  - name: silence
    interval: 1m
    input_series:
      - {series: 'posdiag_run_ok', values: 1x60}
      - {series: 'posdiag_up{printer="lane3"}', values: 0x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 4m
        exp_samples: []
      - expr: *firing
        eval_time: 6m
        exp_samples: [{labels: '{alertname="PrinterNotAnswering"}', value: 1}]

  - name: a warning that lasts
    interval: 1m
    input_series:
      - {series: 'posdiag_run_ok', values: 1x60}
      - {series: 'posdiag_state{printer="lane3",state="warning"}', values: 1x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 31m
        exp_samples: [{labels: '{alertname="PrinterNeedsAttention"}', value: 1}]

  - name: a file that is no longer written
    interval: 1m
    input_series:
      - {series: 'posdiag_run_ok', values: 1x60}
      - {series: 'posdiag_up{printer="lane3"}', values: 1x60}
      - {series: 'posdiag_state{printer="lane3",state="fault"}', values: 0x60}
      - {series: 'posdiag_checked_timestamp_seconds{printer="lane3"}', values: 0x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 9m
        exp_samples: []
      - expr: *firing
        eval_time: 11m
        exp_samples: [{labels: '{alertname="PosdiagStale"}', value: 1}]

  - name: a bad inventory
    interval: 1m
    input_series:
      - {series: 'posdiag_run_ok', values: 0x60}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples: [{labels: '{alertname="PosdiagRunFailed"}', value: 1}]

  - name: no metrics at all
    interval: 1m
    input_series: []
    promql_expr_test:
      - expr: *firing
        eval_time: 11m
        exp_samples: [{labels: '{alertname="PosdiagMissing"}', value: 1}]
