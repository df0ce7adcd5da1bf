version: "2"
linters:
  default: standard
  enable:
    - misspell
    - unconvert
  settings:
    errcheck:
      exclude-functions:
        # A report that cannot be written has nowhere left to say so.
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
  exclusions:
    paths:
      - node_modules
formatters:
  enable:
    - gofmt
run:
  allow-parallel-runners: true
