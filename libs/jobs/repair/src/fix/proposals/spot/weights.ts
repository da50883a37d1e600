/**
 * The odds that a proposal is the real fix are the product of the weights of its traits.
 */
const WEIGHTS = {
  // Kinds that test something.
  guard: 0.002,
  wrap: 0.003,
  clause: 0.002,
  choice: 0.001,

  // What is tested.
  null: 3,
  empty: 0.6,
  nullOrEmpty: 0.4,
  zero: 0.5,
  negative: 0.5,
  notPositive: 0.5,
  minusOne: 0.2,
  flag: 0.7,
  bounds: 2,
  bothBounds: 0.7,
  instance: 3,
  divisor: 3,
  borrowed: 0.15,

  // Of what it is tested.
  dereferenced: 2,
  assigned: 1,
  passed: 0.7,
  idleField: 0.1,
  idleLocal: 0.15,
  ofCall: 0.4,
  ofParameter: 1,
  settled: 0.1,
  testedElsewhere: 1.5,

  // Where borrowed code comes from.
  sameCompany: 5,
  renamed: 0.4,
  sharesName: 2,
  sameFunction: 1.5,
  compound: 0.5,
  reversed: 0.4,

  // Where a guard stands.
  guardFirst: 1.5,
  guardBefore: 0.7,
  guardResult: 2,
  guardAfter: 0.2,
  guardAtStart: 0.5,

  // How it leaves.
  returnNothing: 1.5,
  returnNeutral: 1.5,
  returnOther: 0.4,
  returnVariable: 0.3,
  returnBorrowed: 0.4,
  returnedElsewhere: 1.5,
  continue: 1.5,
  break: 0.4,
  outOfLoop: 0.3,
  throwNew: 0.15,
  throwBare: 0.04,
  throwBorrowed: 0.1,
  requireNonNull: 0.3,

  // What a condition is put around.
  wrapOne: 1,
  wrapUses: 1,
  wrapRest: 0.4,
  wrapSome: 0.2,
  wrapIf: 0.3,
  wrapJump: 0.5,
  otherValue: 0.4,

  // Clauses.
  and: 1.5,
  or: 0.6,
  orLeaves: 2,
  mixed: 0.3,
  clauseProtects: 2,
  clauseFirst: 0.7,
  clauseLast: 1,
  clauseTooLate: 0.03,
  clauseBetween: 0.3,
  dropClause: 0.03,
  oneOfMany: 0.6,

  // Deletions.
  deleteSimple: 0.04,
  deleteIf: 0.02,
  deleteOther: 0.01,
  deleteTwo: 0.005,
  deleteElse: 0.005,
  deleteBranch: 0.01,
  deleteOuter: 0.003,
  unwrap: 0.015,
  unwrapOuter: 0.003,
  keepBranch: 0.005,

  // Moves.
  swap: 0.004,
  moveFar: 0.002,
  moveIn: 0.002,
  moveOut: 0.003,
  moveDeclaration: 0.5,

  // Missing statements.
  missing: 0.0005,
  storeParameter: 1,
  unusedParameter: 10,
  setFlag: 0.7,
  reset: 0.3,
  count: 0.15,
  nameInFunction: 1.5,
  ownCall: 0.5,
  memberCall: 0.5,
  usualCall: 0.7,
  withArgument: 0.5,
  endCase: 100,
  endBlock: 10,
  label: 0.002,
  alreadyThere: 0.1,

  // Statements from similar code.
  besideTwin: 0.003,
  nearTwin: 0.0007,
  sameTwin: 2,
  looseTwin: 0.4,
  sameNeighbours: 3,
  instead: 0.003,
  opening: 0.0004,
  awayFromLine: 0.5,
  validates: 2,
  copy: 0.0002,
  borrowedIf: 0.6,
  inOtherBranch: 1,

  // What the failing tests say. Commits do not record that, so these are estimates.
  clued: 5,
  expectedException: 40,
  expectedValue: 3,
};

export type Trait = keyof typeof WEIGHTS;

export const oddsOf = (traits: (Trait | false | undefined)[]): number =>
  traits.reduce((odds: number, trait) => (trait ? odds * WEIGHTS[trait] : odds), 1);
