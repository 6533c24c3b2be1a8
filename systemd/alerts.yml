# Example Prometheus rules, for a scrape job named "tocsin". Send them by a route that does not depend on Tocsin.
groups:
  - name: tocsin
    rules:
      - alert: TocsinDown
        expr: up{job="tocsin"} == 0 or absent(up{job="tocsin"})
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: Tocsin does not answer. Unless another node is up, call out by hand.
      - alert: TocsinNotDispatching
        expr: tocsin_ready == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot dispatch. Check its database and disk."
      # The watchdog restarts a stalled daemon sooner than the two rules above can fire.
      - alert: TocsinRestarting
        expr: changes(process_start_time_seconds{job="tocsin"}[15m]) > 2
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} keeps restarting. Read its journal."
      - alert: TocsinProviderDown
        expr: tocsin_provider_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.provider }} is failing to send {{ $labels.channel }}."
      - alert: TocsinGatewayDown
        expr: max by (job, kind) (tocsin_gateways{state=~"absent|failing"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "A {{ $labels.kind }} gateway is not working. See the Providers page."
      - alert: TocsinQueueSlow
        expr: max by (job, channel) (tocsin_oldest_queued_seconds) > 300
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "A message on {{ $labels.channel }} has waited {{ $value | humanizeDuration }}."
      - alert: TocsinSendsRefused
        expr: sum by (job, provider, channel) (increase(tocsin_sends_total{outcome="refused"}[15m])) > 5
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.provider }} refuses {{ $labels.channel }} messages. Check the roster and the account."
      - alert: TocsinRoleUnfilled
        expr: max by (job) (tocsin_unfilled_roles{mode="live"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: A live incident has a role that nobody has filled.
      - alert: TocsinResponderNeedsHelp
        expr: max by (job) (tocsin_open_alarms{kind="need_help"}) > 0
        labels: {severity: critical}
        annotations:
          summary: A responder has asked for help.
