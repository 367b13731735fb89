# A series appears with its first count, which increase() cannot see. "unless … offset" catches that one.
groups:
  - name: corestub
    rules:
      - alert: EmergencyCallLost
        expr: |
          sum by (fault) (
            increase(corestub_outcomes_total{outcome="lost"}[5m]) > 0
            or corestub_outcomes_total{outcome="lost"} > 0 unless corestub_outcomes_total offset 5m
          )
        labels: {severity: critical}
        annotations:
          summary: "An ongoing emergency call was lost. Last fault: {{ $labels.fault }}"

      - alert: EmergencyCallFailedWithoutFault
        expr: |
          sum(
            increase(corestub_outcomes_total{outcome="not-established", fault="none", source="live"}[5m]) > 0
            or corestub_outcomes_total{outcome="not-established", fault="none", source="live"} > 0 unless corestub_outcomes_total offset 5m
          )
        labels: {severity: warning}
        annotations:
          summary: An emergency session did not come up, although no fault was injected

      - alert: StandardRuleBroken
        expr: |
          sum by (rule) (
            increase(corestub_rule_verdicts_total{rules="standard", verdict="fail"}[5m]) > 0
            or corestub_rule_verdicts_total{rules="standard", verdict="fail"} unless corestub_rule_verdicts_total offset 5m
          )
        labels: {severity: critical}
        annotations:
          summary: "A UE broke the rule {{ $labels.rule }}"

      - alert: MessagesUndecodable
        expr: sum by (layer) (increase(corestub_decode_errors_total[5m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "A peer sends {{ $labels.layer }} messages that do not decode"

      - alert: JudgingOverloaded
        expr: sum(increase(corestub_dropped_total{what=~"events|attempts"}[5m])) > 0
        labels: {severity: warning}
        annotations:
          summary: The daemon reached a bound, and verdicts are inconclusive

      - alert: ConfigurationRefused
        expr: sum(increase(corestub_reloads_total{result="failed"}[5m])) > 0
        labels: {severity: warning}
        annotations:
          summary: A reload failed, and left the old configuration in force

      - alert: NoBaseStation
        expr: sum(corestub_base_stations) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: No base station is connected

      - alert: CorestubDown
        expr: up{job="corestub"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Prometheus cannot reach corestub
