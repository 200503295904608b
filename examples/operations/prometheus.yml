# Add these to your Prometheus's settings.
rule_files:
  - alerts.yml

scrape_configs:
  - job_name: ghostlight-relayer
    scrape_interval: 30s
    static_configs:
      # One for each replica.
      - targets: ["127.0.0.1:3001"]
