import type { Repository } from './repository';

const USUAL_MAIN_LINES = ['main', 'master', 'trunk', 'develop'];
/** Where GitHub, GitLab, Jenkins and Bitbucket name the branch that a pull request is for. */
const TARGET_VARIABLES = [
  'GITHUB_BASE_REF',
  'CI_MERGE_REQUEST_TARGET_BRANCH_NAME',
  'CHANGE_TARGET',
  'BITBUCKET_PR_DESTINATION_BRANCH',
];

interface Branch {
  ref: string;
  /** Without its remote. */
  name: string;
  commit: string;
  isCurrent: boolean;
  upstream: string;
  /** For a remote's HEAD: the name of its default branch. */
  pointsTo: string;
}

const nameOf = (ref: string): string => ref.replace(/^refs\/(?:heads|remotes\/[^/]+)\//, '');

async function branchesOf(repository: Repository): Promise<Branch[]> {
  const format = '--format=%(refname)%09%(objectname)%09%(HEAD)%09%(upstream)%09%(symref)';
  const rows = (await repository.text(['for-each-ref', format, 'refs/heads', 'refs/remotes'])).split('\n');
  return rows.filter(Boolean).map((row) => {
    const [ref, commit, mark, upstream, target] = row.split('\t');
    return { ref, name: nameOf(ref), commit, isCurrent: mark === '*', upstream, pointsTo: nameOf(target) };
  });
}

/** The branches whose commits are not the current branch's own work. */
function originsAmong(branches: Branch[]): Branch[] {
  const current = branches.find(({ isCurrent }) => isCurrent);
  const others = branches.filter((branch) => branch !== current);
  const targets = TARGET_VARIABLES.map((variable) => process.env[variable]);
  const targeted = others.filter(({ name }) => targets.includes(name));
  if (targeted.length > 0) return targeted;
  const mainLines = [...USUAL_MAIN_LINES, ...branches.map(({ pointsTo }) => pointsTo)];
  const isUpstream = ({ ref }: Branch): boolean => ref === current?.upstream;
  if (current && mainLines.includes(current.name))
    return others.filter((branch) => isUpstream(branch) || branch.name === current.name);
  // Pushing a branch does not make its commits old.
  return others.filter(
    (branch) => mainLines.includes(branch.name) || (isUpstream(branch) && branch.name !== current?.name),
  );
}

/**
 * The commit after which the current branch's own work begins: on a main line, the last one that was pushed.
 * It is HEAD where nothing says, as in a clone of depth 1, and undefined before the first commit.
 */
export async function branchStart(repository: Repository): Promise<string | undefined> {
  const head = await repository.commitOf('HEAD');
  if (!head) return undefined;
  const branches = await branchesOf(repository);
  const origins = originsAmong(branches).map(({ commit }) => commit);
  // Given several, git finds the newest commit that HEAD shares with any of them.
  const shared =
    origins.length > 0 && (await repository.text(['merge-base', head, ...origins]).catch(() => undefined));
  if (shared) return shared;
  // CI checks a pull request out as a merge into its target, and may fetch no branch at all.
  const isLoneMerge = !branches.some(({ isCurrent }) => isCurrent) && (await repository.commitOf('HEAD^2'));
  return (isLoneMerge && (await repository.commitOf('HEAD^1'))) || head;
}
