/**
 * The odds that a proposal is the real fix are the product of the weights of its traits. They were fitted to how
 * often proposals equalled the small fixes of open-source projects that no benchmark here uses.
 */
const WEIGHTS = {
  // Kinds that test something.
  guard: 0.00074,
  wrap: 0.0029,
  clause: 0.0016,
  choice: 0.00044,

  // What is tested.
  null: 1.1,
  empty: 0.9,
  nullOrEmpty: 0.16,
  zero: 0.45,
  negative: 0.41,
  notPositive: 0.57,
  minusOne: 0.16,
  flag: 1,
  bounds: 1.4,
  bothBounds: 0.59,
  instance: 3.7,
  divisor: 3,
  borrowed: 0.066,
  compared: 0.059,
  identical: 0.18,
  question: 0.14,
  ownQuestion: 0.053,

  // Of what it is tested.
  dereferenced: 1.5,
  assigned: 0.57,
  passed: 0.62,
  idleField: 0.048,
  idleLocal: 0.13,
  ofCall: 0.36,
  ofParameter: 0.88,
  settled: 0.16,
  testedElsewhere: 3.6,
  bothUsed: 1.5,

  // Where borrowed code comes from.
  sameCompany: 9.3,
  renamed: 0.58,
  sharesName: 1.4,
  sameFunction: 1.8,
  compound: 0.35,
  reversed: 0.4,

  // Where a guard stands.
  guardFirst: 2.2,
  guardBefore: 0.69,
  guardResult: 1.6,
  guardAfter: 0.17,
  guardAtStart: 0.19,

  // How it leaves.
  returnNothing: 0.87,
  returnNeutral: 1.2,
  returnOther: 0.33,
  returnVariable: 0.37,
  returnBorrowed: 0.42,
  returnedElsewhere: 1.9,
  continue: 2.1,
  break: 0.29,
  outOfLoop: 0.28,
  throwNew: 0.081,
  throwBare: 0.04,
  throwBorrowed: 0.14,
  requireNonNull: 0.3,

  // What a condition is put around.
  wrapOne: 0.81,
  wrapUses: 1.3,
  wrapRest: 0.2,
  wrapSome: 0.36,
  wrapIf: 0.17,
  wrapJump: 0.46,
  otherValue: 0.32,

  // Clauses.
  and: 1.5,
  or: 0.47,
  orLeaves: 3.2,
  mixed: 0.17,
  clauseProtects: 2.7,
  clauseFirst: 0.43,
  clauseLast: 1.5,
  clauseTooLate: 0.029,
  clauseBetween: 0.2,
  dropClause: 0.026,
  oneOfMany: 1.2,

  // Branches.
  addElse: 0.015,
  dropElse: 0.014,
  narrowElse: 0.0015,

  // Deletions.
  deleteSimple: 0.045,
  deleteIf: 0.034,
  deleteOther: 0.015,
  deleteTwo: 0.0048,
  deleteElse: 0.0037,
  deleteBranch: 0.014,
  deleteOuter: 0.0022,
  unwrap: 0.015,
  unwrapOuter: 0.0025,
  keepBranch: 0.0069,

  // Moves.
  swap: 0.0069,
  moveFar: 0.0022,
  moveIn: 0.0034,
  moveOut: 0.0042,
  moveDeclaration: 0.75,

  // Missing statements.
  missing: 0.00054,
  storeParameter: 0.93,
  unusedParameter: 9.3,
  setFlag: 0.43,
  reset: 0.31,
  count: 0.11,
  nameInFunction: 0.9,
  ownCall: 0.4,
  memberCall: 0.49,
  usualCall: 0.59,
  withArgument: 0.45,
  endCase: 280,
  endBlock: 14,
  label: 0.0016,
  alreadyThere: 0.14,
  clamp: 0.0022,
  emptyInstead: 0.0011,
  variableInstead: 0.00024,

  // Once more for another field or constant.
  analogousStatement: 0.00087,
  analogousClause: 0.0021,
  otherField: 0.84,
  fewLeftOut: 2.7,
  fieldTwice: 2,
  otherConstant: 0.71,
  farConstant: 0.37,

  // Statements from similar code.
  besideTwin: 0.003,
  nearTwin: 0.00089,
  sameTwin: 3.5,
  looseTwin: 0.31,
  sameNeighbours: 3.5,
  instead: 0.0047,
  opening: 0.00029,
  awayFromLine: 0.3,
  validates: 2,
  copy: 0.00015,
  borrowedIf: 0.9,
  inOtherBranch: 1.4,
  sitsAlike: 3.8,
  inOverload: 1.4,
  namesNothing: 1.1,

  // What the failing tests say. Commits do not record that, so these are estimates.
  clued: 5,
  expectedException: 100,
  expectedValue: 3,
};

export type Trait = keyof typeof WEIGHTS;

export const oddsOf = (traits: (Trait | false | undefined)[]): number =>
  traits.reduce((odds: number, trait) => (trait ? odds * WEIGHTS[trait] : odds), 1);
