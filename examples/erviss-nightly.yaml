# Plans SARS-CoV-2 testing every night from ERVISS, which the ECDC updates weekly.
# docs/nightly.md says how to schedule it.
sources:
  - https://raw.githubusercontent.com/EU-ECDC/Respiratory_viruses_weekly_data/main/data/sentinelTestsDetectionsPositivity.csv

nightly:
  keep: 30
  max_age_days: 21         # a week is published about five days after it ends; this allows for a missed release

risk:
  estimator: shrunk        # sentinel counts are thin

input:
  on_invalid: skip         # some countries report more detections than tests
  layouts:
    - name: erviss
      area: countryname
      level: country
      territory: EU/EEA
      week: yearweek
      age: age
      indicator: indicator # long format: one row for the tests, another for the detections
      value: value
      tested: tests
      positive: detections
      where:
        - {column: pathogen, equals: SARS-CoV-2}
      totals: [total]

study:
  provisional_days: 7      # the newest week
