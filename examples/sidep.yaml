# SI-DEP's daily file by department, written out as a column mapping. poolplan reads
# that file with no settings: this is a model to copy for a feed in wide format.
#   poolplan run sp-pos-quot-dep.csv --config examples/sidep.yaml
input:
  layouts:
    - name: sidep
      area: dep
      level: department
      territory: FR
      date: jour
      age: cl_age90
      tested: T
      positive: P
      totals: ["0"]
      labels:
        - {text: "09", means: 0-9}
        - {text: "19", means: 10-19}
        - {text: "29", means: 20-29}
        - {text: "39", means: 30-39}
        - {text: "49", means: 40-49}
        - {text: "59", means: 50-59}
        - {text: "69", means: 60-69}
        - {text: "79", means: 70-79}
        - {text: "89", means: 80-89}
        - {text: "90", means: 90+}
      ignore: [pop, Ti, Tp, Td, cage10]   # not strata, so never summed over

segmentation:
  rule: age
