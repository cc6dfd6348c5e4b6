// A demand says, for each segment of a list of positions, how many segments it should become.

/** How many segments the whole list should become. */
export const totalOf = (demand: Float64Array): number => demand.reduce((sum, share) => sum + share, 0);

/**
 * Positions snap to one part in so many of a segment. 1/64 adds at most 3 % to its error, which the sampler's aim
 * allows for.
 */
const SNAP_FINENESS = { short: 64, long: 1024 };

/** A list of more segments is hardly ever shared, and coarse snapping would only make some of them fail. */
const LONGEST_SHARED = 32;

/** `count` segments that each meet an equal share of the demand. */
export function redistribute(positions: Float64Array, demand: Float64Array, count: number): Float64Array {
  const share = totalOf(demand) / count;
  const spaced = new Float64Array(count + 1);
  spaced[count] = 1;
  for (let k = 1, i = 0, before = 0; k < count; k++) {
    while (i < demand.length - 1 && before + demand[i] < k * share) before += demand[i++];
    spaced[k] = positions[i] + ((k * share - before) / demand[i]) * (positions[i + 1] - positions[i]);
  }
  const fineness = count > LONGEST_SHARED ? SNAP_FINENESS.long : SNAP_FINENESS.short;
  return distinct(
    spaced.map((x, k) =>
      k === 0 || k === count ? x : snap(x, Math.min(x - spaced[k - 1], spaced[k + 1] - x) / fineness),
    ),
  );
}

/** A demand above this comes from a kink and not from even bending, so it is measured again first. */
const MOST_PARTS = 8;

/** Cuts up the segments whose demand is above 1, and leaves the others where they are. */
export function subdivide(positions: Float64Array, demand: Float64Array): Float64Array {
  const cut = [0];
  demand.forEach((share, i) => {
    const parts = Math.min(Math.max(Math.ceil(share), 1), MOST_PARTS);
    for (let k = 1; k < parts; k++) cut.push(positions[i] + ((positions[i + 1] - positions[i]) * k) / parts);
    cut.push(positions[i + 1]);
  });
  return distinct(Float64Array.from(cut));
}

/** The first half, mirrored into the second. */
export function symmetrize(positions: Float64Array): Float64Array {
  const last = positions.length - 1;
  return distinct(
    positions.map((x, k) => {
      if (2 * k === last) return 0.5;
      return 2 * k < last ? Math.min(x, 0.5) : Math.max(1 - positions[last - k], 0.5);
    }),
  );
}

/** Rounds to a binary fraction much finer than the spacing: patches then share rows of the shader's tables. */
function snap(x: number, leeway: number): number {
  const quantum = 2 ** Math.max(Math.floor(Math.log2(leeway)), -52);
  return Math.round(x / quantum) * quantum;
}

function distinct(positions: Float64Array): Float64Array {
  return positions.filter((x, k) => k === 0 || x > positions[k - 1]);
}
