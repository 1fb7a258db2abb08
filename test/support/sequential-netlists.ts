/** Its outputs become known one after another. */
export const SETTLING = `INPUT(a)
INPUT(b)
INPUT(c)
OUTPUT(now)
OUTPUT(p)
OUTPUT(late)
p = DFF(now)
q = DFF(mixed)
r = DFF(q)
now = NAND(a, b)
kept = AND(r, c)
mixed = XOR(kept, p)
late = XOR(r, a)
`;

/** No input ever sets its flip-flop. */
export const TOGGLE = `INPUT(flip)
OUTPUT(t)
t = DFF(next)
next = XOR(t, flip)
`;

/** A flip-flop with an asynchronous set, one with a synchronous reset and one with neither. */
export const MIXED_RESETS = `module mixed(input clk, input set_n, input clear, input a, input b, output y, output z);
  reg early, timed, free;
  wire turned, run, sum, kept, pair;
  xor (turned, early, a);
  not (run, clear);
  xor (sum, timed, early, b);
  and (kept, run, sum);
  and (pair, timed, a);
  xor (z, free, pair);
  nand (y, early, timed, b);
  always @(posedge clk or negedge set_n) if (!set_n) early <= 1'b1; else early <= turned;
  always @(posedge clk) timed <= kept;
  always @(posedge clk) free <= z;
endmodule
`;
