interface PartSizes {
  before: number;
  line: number;
  after: number;
}

/** How many tokens of each part fit. The line comes first; the contexts share the rest, and lose their far ends. */
export function cutAround(sizes: PartSizes, room: number): PartSizes {
  const line = Math.min(sizes.line, room);
  const spare = room - line;
  const before = Math.min(sizes.before, Math.max(Math.ceil(spare / 2), spare - sizes.after));
  return { before, line, after: Math.min(sizes.after, spare - before) };
}
