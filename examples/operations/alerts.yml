# The thresholds of the relayer's problems are its own settings, such as LOW_BALANCE and MAX_JOB_SECONDS.
groups:
  - name: ghostlight-relayer
    rules:
      - alert: RelayerDown
        expr: up{job="ghostlight-relayer"} == 0 or absent(up{job="ghostlight-relayer"})
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The relayer does not answer, or Prometheus does not know it.

      - alert: RelayerCannotSend
        expr: ghostlight_relayer_problem{problem=~"RPC_DOWN|DATABASE_DOWN|QUEUE_STUCK"} == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: "Spends are not landing: {{ $labels.problem }}."

      - alert: RelayerDegraded
        expr: ghostlight_relayer_problem{problem!~"RPC_DOWN|DATABASE_DOWN|QUEUE_STUCK"} == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The relayer reports {{ $labels.problem }}."

      - alert: RelayerCoinRunningOut
        expr: predict_linear(ghostlight_relayer_balance_wei[6h], 24 * 3600) < 0
        for: 1h
        labels: { severity: warning }
        annotations:
          summary: At the rate of the last six hours, the relayer's coin lasts less than a day.

      - alert: RelayerRequestsFailing
        expr: |
          sum by (instance) (rate(ghostlight_relayer_request_duration_seconds_count{status=~"5.."}[10m]))
            / sum by (instance) (rate(ghostlight_relayer_request_duration_seconds_count[10m])) > 0.05
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: More than 5% of the requests fail on the relayer's side.

      - alert: RelayerRequestsLimited
        expr: |
          sum by (instance) (rate(ghostlight_relayer_request_duration_seconds_count{status="429"}[10m]))
            / sum by (instance) (rate(ghostlight_relayer_request_duration_seconds_count[10m])) > 0.25
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: More than a quarter of the requests are rate limited. It is a flood, or TRUST_PROXY lacks your proxy.
