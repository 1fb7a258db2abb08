import type { Place, Problem } from '../../engine/circuit/problem.js';

/**
 * Moves problems that were found in one plan to their places in another with the same fingerprint, so that a cached
 * warning follows its line as the user types. Places in other files stay as they are.
 */
export function relocate(problems: Problem[], foundIn: object, now: object): Problem[] {
  if (problems.length === 0) {
    return problems;
  }
  const newPlaces = placesIn(now);
  const moves = new Map(placesIn(foundIn).map((place, index) => [keyOf(place), newPlaces[index]]));
  const move = (place: Place): Place => moves.get(keyOf(place)) ?? place;
  return problems.map(({ at, fix, ...problem }) => ({
    ...problem,
    at: move(at),
    fix: fix?.kind === 'items' ? { ...fix, block: move(fix.block) } : fix,
  }));
}

function placesIn(value: unknown): Place[] {
  if (typeof value !== 'object' || value === null) {
    return [];
  }
  return Object.entries(value).flatMap(([key, member]: [string, unknown]) =>
    key === 'at' ? [member as Place] : placesIn(member),
  );
}

function keyOf({ file, line, column, endLine, endColumn }: Place): string {
  return `${file}:${line}:${column}:${endLine}:${endColumn}`;
}
