# promtool test rules alerts_test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: the first lost call of a series, and a later one
    interval: 1m
    input_series:
      - {series: 'corestub_outcomes_total{outcome="lost", fault="attach: drop", source="live"}', values: _x10 1x15 2x15}
      - {series: 'corestub_outcomes_total{outcome="lost", fault="attach: release", source="live"}', values: _x10 0x30}
      - {series: 'corestub_outcomes_total{outcome="kept", fault="none", source="live"}', values: 0+1x40}
    alert_rule_test:
      - {eval_time: 9m, alertname: EmergencyCallLost}
      - eval_time: 11m
        alertname: EmergencyCallLost
        exp_alerts: &lost
          - exp_labels: {severity: critical, fault: "attach: drop"}
            exp_annotations: {summary: "An ongoing emergency call was lost. Last fault: attach: drop"}
      - {eval_time: 20m, alertname: EmergencyCallLost}
      - {eval_time: 27m, alertname: EmergencyCallLost, exp_alerts: *lost}
      - {eval_time: 35m, alertname: EmergencyCallLost}

  - name: only a failure that nobody asked for
    interval: 1m
    input_series:
      - {series: 'corestub_outcomes_total{outcome="not-established", fault="attach: drop", source="live"}', values: 0+1x20}
      - {series: 'corestub_outcomes_total{outcome="not-established", fault="none", source="scenario"}', values: 0+1x20}
      - {series: 'corestub_outcomes_total{outcome="not-established", fault="none", source="live"}', values: _x10 1x10}
    alert_rule_test:
      - {eval_time: 9m, alertname: EmergencyCallFailedWithoutFault}
      - eval_time: 11m
        alertname: EmergencyCallFailedWithoutFault
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "An emergency session did not come up, although no fault was injected"}

  - name: the standard, and not the proposal
    interval: 1m
    input_series:
      - {series: 'corestub_rule_verdicts_total{rule="transfer-keeps-call", rules="proposal", verdict="fail"}', values: 0+1x20}
      - {series: 'corestub_rule_verdicts_total{rule="t3502-wait", rules="standard", verdict="pass"}', values: 0+1x20}
      - {series: 'corestub_rule_verdicts_total{rule="t3502-wait", rules="standard", verdict="fail"}', values: _x10 1x10}
    alert_rule_test:
      - {eval_time: 9m, alertname: StandardRuleBroken}
      - eval_time: 11m
        alertname: StandardRuleBroken
        exp_alerts:
          - exp_labels: {severity: critical, rule: t3502-wait}
            exp_annotations: {summary: A UE broke the rule t3502-wait}
      - {eval_time: 18m, alertname: StandardRuleBroken}

  - name: trouble on the bench
    interval: 1m
    input_series:
      - {series: 'corestub_decode_errors_total{layer="ngap"}', values: 0x9 3x10}
      - {series: 'corestub_dropped_total{what="results"}', values: 0+100x20}
      - {series: 'corestub_dropped_total{what="events"}', values: 0x9 50x10}
      - {series: 'corestub_reloads_total{result="failed"}', values: 0x9 1x10}
      - {series: 'corestub_base_stations{rat="nr"}', values: 1x4 0x15}
      - {series: 'corestub_base_stations{rat="e-utra"}', values: 0x20}
      - {series: 'up{job="corestub"}', values: 1x9 0x10}
    alert_rule_test:
      - {eval_time: 9m, alertname: MessagesUndecodable}
      - {eval_time: 9m, alertname: JudgingOverloaded}
      - {eval_time: 9m, alertname: ConfigurationRefused}
      - {eval_time: 9m, alertname: NoBaseStation}
      - {eval_time: 10m, alertname: CorestubDown}
      - eval_time: 12m
        alertname: MessagesUndecodable
        exp_alerts:
          - exp_labels: {severity: warning, layer: ngap}
            exp_annotations: {summary: A peer sends ngap messages that do not decode}
      - eval_time: 12m
        alertname: JudgingOverloaded
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "The daemon reached a bound, and verdicts are inconclusive"}
      - eval_time: 12m
        alertname: ConfigurationRefused
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: "A reload failed, and left the old configuration in force"}
      - eval_time: 12m
        alertname: NoBaseStation
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: No base station is connected}
      - eval_time: 12m
        alertname: CorestubDown
        exp_alerts:
          - exp_labels: {severity: critical, job: corestub}
            exp_annotations: {summary: Prometheus cannot reach corestub}
