# Copy to .github/workflows/faultline.yml, and replace OWNER/faultline@REF with the Faultline that you use.
name: Faultline

on: pull_request

permissions:
  actions: read # the upload needs it in a private repository
  contents: read
  security-events: write

jobs:
  scan:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # the ranking needs the history, and --diff the merge base
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - uses: OWNER/faultline@REF
        with:
          diff: origin/${{ github.base_ref }}
          top: 10
      - uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: faultline.sarif
          category: faultline
