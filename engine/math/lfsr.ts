/**
 * A linear feedback shift register. Cells are C1..Cn and data moves from C1 towards Cn. A state is an n-bit number
 * whose most significant bit is C1. The polynomial 1 + Σ x^t has a tap at each t.
 *
 * - External form: C1 takes the XOR of the tapped cells.
 * - Internal form: C1 takes Cn, and Cn is also added into the cell after each other tap.
 */
export interface Lfsr {
  /** Bit t is the coefficient of x^t. The degree is the number of cells. */
  polynomial: bigint;
  form: LfsrForm;
  seed: bigint;
}

export type LfsrForm = 'external' | 'internal';
