// The library's types are committed, because an install from a git URL runs no compiler.
import { writeFileSync } from 'node:fs';
import { generateDtsBundle } from 'dts-bundle-generator';

const [declarations] = generateDtsBundle(
  [{ filePath: 'libs/api/src/public.ts', output: { noBanner: true, exportReferencedTypes: false } }],
  { preferredConfigPath: 'libs/api/tsconfig.declarations.json' },
);
writeFileSync(
  'libs/api/faultline.d.ts',
  `// Written by \`npm run generate\`, from src/public.ts.\n${declarations}`,
);
