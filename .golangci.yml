version: "2"
linters:
  default: standard
  enable: [bodyclose, copyloopvar, depguard, errorlint, gocognit, gocritic, intrange, misspell, nilerr, revive, unconvert, unparam, usestdlibvars]
  settings:
    gocognit:
      min-complexity: 40
    misspell:
      mode: restricted # comments only: strings hold French too
    depguard:
      rules:
        # Data flows ingest -> stats -> generate -> solve -> report, and no stage imports a later one.
        data:
          files: ["${config-path}/data/**", "!$test"]
          list-mode: strict
          allow: [$gostd]
        ingest:
          files: ["${config-path}/ingest/**", "!$test"]
          list-mode: strict
          allow: [$gostd, github.com/poolplan/poolplan/data, github.com/poolplan/poolplan/internal/fetch, github.com/poolplan/poolplan/internal/tabular]
        stats:
          files: ["${config-path}/stats/**", "!$test"]
          list-mode: strict
          allow: [$gostd, gonum.org/v1/gonum, github.com/poolplan/poolplan/data]
        generate:
          files: ["${config-path}/generate/**", "!$test"]
          list-mode: strict
          allow: [$gostd, github.com/poolplan/poolplan/data, github.com/poolplan/poolplan/stats]
        solve:
          files: ["${config-path}/solve/**", "!$test"]
          list-mode: strict
          allow: [$gostd]
        report:
          files: ["${config-path}/report/**", "!$test"]
          list-mode: strict
          allow: [$gostd, github.com/poolplan/poolplan/data, github.com/poolplan/poolplan/stats, github.com/poolplan/poolplan/generate, github.com/poolplan/poolplan/solve, github.com/poolplan/poolplan/internal/book, github.com/poolplan/poolplan/internal/folder, github.com/poolplan/poolplan/internal/table]
        no-io:
          files: ["${config-path}/stats/**", "${config-path}/generate/**", "${config-path}/solve/**", "!$test"]
          deny:
            - {pkg: os, desc: this stage does no I/O}
            - {pkg: io, desc: this stage does no I/O}
            - {pkg: net, desc: this stage does no I/O}
            - {pkg: log, desc: this stage does no I/O}
            - {pkg: bufio, desc: this stage does no I/O}
            - {pkg: syscall, desc: this stage does no I/O}
        arrow:
          files: ["$all", "!${config-path}/internal/parquetio/**"]
          deny:
            - {pkg: github.com/apache/arrow, desc: only internal/parquetio imports Arrow}
        command-line:
          files: ["$all", "!${config-path}/internal/cli/**"]
          deny:
            - {pkg: github.com/spf13, desc: only internal/cli imports cobra and viper}
formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/poolplan/poolplan]
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
