name: Faultline
description: Ranks the lines of Java code by how likely they are to need a fix

inputs:
  paths:
    description: Files and folders to scan, one a line
    default: .
  diff:
    description: Rank only the lines changed since the merge base with this revision
    default: ''
  top:
    description: How many lines to report
    default: '20'
  format:
    description: sarif, json, html or text
    default: sarif
  output:
    description: The file that the report goes to
    default: faultline.sarif
  fail-above:
    description: Fail the step if a line scores higher than this, from 0 to 1, or a file cannot be checked
    default: ''
  model:
    description: The folder of an exported model, such as ./model, in place of the bundled one
    default: ''

runs:
  using: composite
  steps:
    # Without its lock file, the copy no longer counts as a checkout, which would install the development tools.
    - name: Install Faultline
      shell: bash
      run: |
        rm -rf "$RUNNER_TEMP/faultline-action"
        cp -R "$GITHUB_ACTION_PATH/." "$RUNNER_TEMP/faultline-action"
        cd "$RUNNER_TEMP/faultline-action"
        npm ci --omit=dev --ignore-scripts --no-audit --no-fund
        rm package-lock.json
    # Inputs reach the script as variables, so that none is ever read as code.
    - name: Scan
      shell: bash
      env:
        SCAN_PATHS: ${{ inputs.paths }}
        SCAN_DIFF: ${{ inputs.diff }}
        SCAN_TOP: ${{ inputs.top }}
        SCAN_FORMAT: ${{ inputs.format }}
        SCAN_OUTPUT: ${{ inputs.output }}
        SCAN_FAIL_ABOVE: ${{ inputs.fail-above }}
        SCAN_MODEL: ${{ inputs.model }}
      run: |
        args=("--top=$SCAN_TOP" "--format=$SCAN_FORMAT")
        if [ -n "$SCAN_DIFF" ]; then args+=("--diff=$SCAN_DIFF"); fi
        if [ -n "$SCAN_FAIL_ABOVE" ]; then args+=("--fail-above=$SCAN_FAIL_ABOVE"); fi
        if [ -n "$SCAN_MODEL" ]; then args+=("--model=$SCAN_MODEL"); fi
        args+=(--)
        while IFS= read -r path; do
          if [ -n "$path" ]; then args+=("$path"); fi
        done <<< "$SCAN_PATHS"
        mkdir -p -- "$(dirname -- "$SCAN_OUTPUT")"
        node "$RUNNER_TEMP/faultline-action/bin/faultline" scan "${args[@]}" > "$SCAN_OUTPUT"
