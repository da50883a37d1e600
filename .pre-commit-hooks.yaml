- id: faultline
  name: Faultline
  description: Shows the staged Java lines that most deserve a second look
  language: node
  entry: faultline scan --staged
  args: [--top, '5']
  types: [java]
  pass_filenames: false
  # It advises, so its output must show although it passes.
  verbose: true
