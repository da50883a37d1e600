# Copy to .github/workflows/faultline.yml, and set the repository variable FAULTLINE_SOURCE to the git URL
# (git+https://…) or tarball URL of the Faultline that you use.
name: Faultline

on: pull_request

permissions:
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
      - name: Install Faultline
        run: npm install --prefix "$RUNNER_TEMP/faultline" "$SOURCE"
        env:
          SOURCE: ${{ vars.FAULTLINE_SOURCE }}
      - name: Rank the changed lines
        run: |
          "$RUNNER_TEMP/faultline/node_modules/.bin/faultline" scan \
            --diff "origin/$GITHUB_BASE_REF" --top 10 --format sarif > faultline.sarif
      - uses: github/codeql-action/upload-sarif@v4
        with:
          sarif_file: faultline.sarif
          category: faultline
