// A 4-bit counter as a synthesis tool leaves it: mapped to the cells of cells.lib, with a scan chain stitched in.
module counter (clk, rst_n, enable, tick, sleep, scan_enable, scan_in, count, wraps);
  input clk, rst_n, enable, tick, sleep, scan_enable, scan_in;
  output [3:0] count;
  output wraps;
  wire step_n;
  wire [3:0] carry, next;

  NAND2 ticked (.A(enable), .B(tick), .Y(step_n));
  NOR2 awake (.A(step_n), .B(sleep), .Y(carry[0]));

  HALF_ADDER add0 (.A(count[0]), .B(carry[0]), .S(next[0]), .C(carry[1]));
  HALF_ADDER add1 (.A(count[1]), .B(carry[1]), .S(next[1]), .C(carry[2]));
  HALF_ADDER add2 (.A(count[2]), .B(carry[2]), .S(next[2]), .C(carry[3]));
  HALF_ADDER add3 (.A(count[3]), .B(carry[3]), .S(next[3]), .C(wraps));

  SCAN_DFF bit0 (.CK(clk), .RN(rst_n), .SE(scan_enable), .SI(scan_in), .D(next[0]), .Q(count[0]));
  SCAN_DFF bit1 (.CK(clk), .RN(rst_n), .SE(scan_enable), .SI(count[0]), .D(next[1]), .Q(count[1]));
  SCAN_DFF bit2 (.CK(clk), .RN(rst_n), .SE(scan_enable), .SI(count[1]), .D(next[2]), .Q(count[2]));
  SCAN_DFF bit3 (.CK(clk), .RN(rst_n), .SE(scan_enable), .SI(count[2]), .D(next[3]), .Q(count[3]));
endmodule
