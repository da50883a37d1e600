export const GRAPH_TAG = 'serve';

export interface Graph {
  /** A SavedModel in protobuf's text format. */
  text: string;
  feeds: string[];
  fetches: string[];
}

const attribute = (key: string, value: string): string => `attr { key: "${key}" value { ${value} } }`;

/**
 * Copies of one float kernel, each with inputs of its own. The binding runs single kernels one at a time, and waits
 * for each; only the nodes of a graph run side by side.
 */
export function graphOfCopies(
  kernel: string,
  copies: number,
  inputTypes: string[],
  outputs: number,
  flags: Record<string, boolean>,
): Graph {
  const attributes = [
    attribute('T', 'type: DT_FLOAT'),
    ...Object.entries(flags).map(([key, value]) => attribute(key, `b: ${value}`)),
  ].join(' ');
  const [nodes, feeds, fetches]: string[][] = [[], [], []];
  for (let copy = 0; copy < copies; copy++) {
    const inputs = inputTypes.map((type, index) => {
      const name = `input${copy}_${index}`;
      nodes.push(`name: "${name}" op: "Placeholder" ${attribute('dtype', `type: ${type}`)}`);
      feeds.push(`${name}:0`);
      return `input: "${name}"`;
    });
    nodes.push(`name: "copy${copy}" op: "${kernel}" ${inputs.join(' ')} ${attributes}`);
    for (let output = 0; output < outputs; output++) fetches.push(`copy${copy}:${output}`);
  }
  const graph = `${nodes.map((node) => `node { ${node} }`).join('\n')} versions { producer: 27 }`;
  return {
    text: `meta_graphs { meta_info_def { tags: "${GRAPH_TAG}" } graph_def { ${graph} } }`,
    feeds,
    fetches,
  };
}
