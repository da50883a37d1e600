import { createProjectGraphAsync, readCachedProjectGraph } from '@nx/devkit';
import nx from '@nx/eslint-plugin';

const CORE = ['scoring', 'training', 'network', 'encoding', 'records', 'findings', 'java', 'helper', 'proto'];

/** Each project has the tag `layer:NAME`, and imports point down this list. */
const LAYERS = [
  ...['tool', 'app', 'service', 'api'],
  ...['repair', 'locate', 'scan', 'pipeline', 'datasets', 'reports'],
  ...['builds', 'rpc', 'storage', 'history', 'git'],
  ...CORE,
];

const below = (layer) => LAYERS.slice(LAYERS.indexOf(layer) + 1);

/** Where a layer may import more, or less, than all that is below it. */
const EXCEPTIONS = {
  tool: LAYERS,
  reports: below('records'),
  scoring: below('training'),
  helper: ['helper', 'proto'],
};

const SERVER_PACKAGES = ['@grpc/*', 'grpc-*', 'kafkajs', 'minio'];
const TESTS = ['**/*.test.ts', '**/*.test-support.ts', 'tests/**/*.ts'];

const tagOf = (layer) => `layer:${layer}`;

function rule(more) {
  const depConstraints = LAYERS.map((layer) => ({
    sourceTag: tagOf(layer),
    onlyDependOnLibsWithTags: [...(EXCEPTIONS[layer] ?? below(layer)), ...more].map(tagOf),
    // proto holds the generated stubs, which have an entry of their own.
    ...(CORE.includes(layer) && layer !== 'proto' && { bannedExternalImports: SERVER_PACKAGES }),
  }));
  return {
    // Commands load heavy libraries on demand, and share their types statically.
    '@nx/enforce-module-boundaries': [
      'error',
      { checkDynamicDependenciesExceptions: ['@faultline/**'], depConstraints },
    ],
  };
}

/** ESLint's settings for who may import whom. */
export async function boundaries() {
  // The rule reads a cached graph, and without one passes everything. So write a fresh one, or fail.
  const { nodes } = await createProjectGraphAsync();
  readCachedProjectGraph();
  const core = Object.values(nodes).filter(({ data }) =>
    CORE.some((layer) => data.tags.includes(tagOf(layer))),
  );
  const stubs = {
    name: '@faultline/proto/services',
    allowTypeImports: true,
    message: 'It loads gRPC, so the core may take only types from it.',
  };
  return [
    { files: ['**/*.ts'], plugins: { '@nx': nx }, rules: rule([]) },
    { files: TESTS, rules: rule(['testing']) },
    {
      files: core.map(({ data }) => `${data.root}/**/*.ts`),
      rules: { '@typescript-eslint/no-restricted-imports': ['error', { paths: [stubs] }] },
    },
  ];
}
