sources:
  - path: inputs/1/counts.csv.gz
download:
  timeout_seconds: 20
input:
  layouts: []
  on_invalid: fail
  date_order: auto
study:
  areas: []
  from: null
  to: null
  dates: []
  provisional_days: 3
segmentation:
  rule: paper
  statistic: pearson
  alpha: 0.05
risk:
  lag_weeks: 1
  estimator: raw
assay:
  sensitivity: 0.7
  specificity: 0.95
design:
  lambda: 0.8
  max_pool:
    - 8
    - 32
  budget:
    - minimal
report:
  formats:
    - csv
  language: en
  max_rows: 20000
nightly:
  keep: 30
  max_age_days: null
  moving_window: false
