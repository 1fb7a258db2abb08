// A 16-bit ALU with registered operands and result, as gates.
// op: 0 add, 1 subtract, 2 and, 3 or, 4 xor, 5 not a, 6 shift a left, 7 shift a right.
module alu (
  input clk,
  input rst_n,
  input [2:0] op,
  input [15:0] a,
  input [15:0] b,
  output [15:0] y,
  output reg zero,
  output reg carry
);
  reg a_q0, a_q1, a_q2, a_q3, a_q4, a_q5, a_q6, a_q7, a_q8, a_q9, a_q10, a_q11, a_q12, a_q13, a_q14, a_q15;
  reg b_q0, b_q1, b_q2, b_q3, b_q4, b_q5, b_q6, b_q7, b_q8, b_q9, b_q10, b_q11, b_q12, b_q13, b_q14, b_q15;
  reg y_q0, y_q1, y_q2, y_q3, y_q4, y_q5, y_q6, y_q7, y_q8, y_q9, y_q10, y_q11, y_q12, y_q13, y_q14, y_q15;
  reg op_q0, op_q1, op_q2;
  wire op_n0, op_n1, op_n2, is_add, is_sub, is_and, is_or, is_xor, is_not, is_left, is_right, is_sum, addend0;
  wire propagate0, sum0, generate_n0, ripple_n0, carry1, sum_n0, and_n0, either0, or_n0, xor_n0, a_n0, not_n0;
  wire right_n0, result0, addend1, propagate1, sum1, generate_n1, ripple_n1, carry2, sum_n1, and_n1, either1;
  wire or_n1, xor_n1, a_n1, not_n1, left_n1, right_n1, result1, addend2, propagate2, sum2, generate_n2;
  wire ripple_n2, carry3, sum_n2, and_n2, either2, or_n2, xor_n2, a_n2, not_n2, left_n2, right_n2, result2;
  wire addend3, propagate3, sum3, generate_n3, ripple_n3, carry4, sum_n3, and_n3, either3, or_n3, xor_n3, a_n3;
  wire not_n3, left_n3, right_n3, result3, addend4, propagate4, sum4, generate_n4, ripple_n4, carry5, sum_n4;
  wire and_n4, either4, or_n4, xor_n4, a_n4, not_n4, left_n4, right_n4, result4, addend5, propagate5, sum5;
  wire generate_n5, ripple_n5, carry6, sum_n5, and_n5, either5, or_n5, xor_n5, a_n5, not_n5, left_n5, right_n5;
  wire result5, addend6, propagate6, sum6, generate_n6, ripple_n6, carry7, sum_n6, and_n6, either6, or_n6;
  wire xor_n6, a_n6, not_n6, left_n6, right_n6, result6, addend7, propagate7, sum7, generate_n7, ripple_n7;
  wire carry8, sum_n7, and_n7, either7, or_n7, xor_n7, a_n7, not_n7, left_n7, right_n7, result7, addend8;
  wire propagate8, sum8, generate_n8, ripple_n8, carry9, sum_n8, and_n8, either8, or_n8, xor_n8, a_n8, not_n8;
  wire left_n8, right_n8, result8, addend9, propagate9, sum9, generate_n9, ripple_n9, carry10, sum_n9, and_n9;
  wire either9, or_n9, xor_n9, a_n9, not_n9, left_n9, right_n9, result9, addend10, propagate10, sum10;
  wire generate_n10, ripple_n10, carry11, sum_n10, and_n10, either10, or_n10, xor_n10, a_n10, not_n10, left_n10;
  wire right_n10, result10, addend11, propagate11, sum11, generate_n11, ripple_n11, carry12, sum_n11, and_n11;
  wire either11, or_n11, xor_n11, a_n11, not_n11, left_n11, right_n11, result11, addend12, propagate12, sum12;
  wire generate_n12, ripple_n12, carry13, sum_n12, and_n12, either12, or_n12, xor_n12, a_n12, not_n12, left_n12;
  wire right_n12, result12, addend13, propagate13, sum13, generate_n13, ripple_n13, carry14, sum_n13, and_n13;
  wire either13, or_n13, xor_n13, a_n13, not_n13, left_n13, right_n13, result13, addend14, propagate14, sum14;
  wire generate_n14, ripple_n14, carry15, sum_n14, and_n14, either14, or_n14, xor_n14, a_n14, not_n14, left_n14;
  wire right_n14, result14, addend15, propagate15, sum15, generate_n15, ripple_n15, carry16, sum_n15, and_n15;
  wire either15, or_n15, xor_n15, a_n15, not_n15, left_n15, result15, nibble_zero0, nibble_zero1, nibble_zero2;
  wire nibble_zero3, is_zero, carry_out;

  // Operand registers.
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q0 <= 1'b0; else a_q0 <= a[0];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q1 <= 1'b0; else a_q1 <= a[1];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q2 <= 1'b0; else a_q2 <= a[2];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q3 <= 1'b0; else a_q3 <= a[3];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q4 <= 1'b0; else a_q4 <= a[4];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q5 <= 1'b0; else a_q5 <= a[5];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q6 <= 1'b0; else a_q6 <= a[6];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q7 <= 1'b0; else a_q7 <= a[7];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q8 <= 1'b0; else a_q8 <= a[8];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q9 <= 1'b0; else a_q9 <= a[9];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q10 <= 1'b0; else a_q10 <= a[10];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q11 <= 1'b0; else a_q11 <= a[11];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q12 <= 1'b0; else a_q12 <= a[12];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q13 <= 1'b0; else a_q13 <= a[13];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q14 <= 1'b0; else a_q14 <= a[14];
  always @(posedge clk or negedge rst_n) if (!rst_n) a_q15 <= 1'b0; else a_q15 <= a[15];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q0 <= 1'b0; else b_q0 <= b[0];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q1 <= 1'b0; else b_q1 <= b[1];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q2 <= 1'b0; else b_q2 <= b[2];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q3 <= 1'b0; else b_q3 <= b[3];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q4 <= 1'b0; else b_q4 <= b[4];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q5 <= 1'b0; else b_q5 <= b[5];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q6 <= 1'b0; else b_q6 <= b[6];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q7 <= 1'b0; else b_q7 <= b[7];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q8 <= 1'b0; else b_q8 <= b[8];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q9 <= 1'b0; else b_q9 <= b[9];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q10 <= 1'b0; else b_q10 <= b[10];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q11 <= 1'b0; else b_q11 <= b[11];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q12 <= 1'b0; else b_q12 <= b[12];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q13 <= 1'b0; else b_q13 <= b[13];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q14 <= 1'b0; else b_q14 <= b[14];
  always @(posedge clk or negedge rst_n) if (!rst_n) b_q15 <= 1'b0; else b_q15 <= b[15];
  always @(posedge clk or negedge rst_n) if (!rst_n) op_q0 <= 1'b0; else op_q0 <= op[0];
  always @(posedge clk or negedge rst_n) if (!rst_n) op_q1 <= 1'b0; else op_q1 <= op[1];
  always @(posedge clk or negedge rst_n) if (!rst_n) op_q2 <= 1'b0; else op_q2 <= op[2];

  // One select line for each operation.
  not (op_n0, op_q0);
  not (op_n1, op_q1);
  not (op_n2, op_q2);
  and (is_add, op_n0, op_n1, op_n2);
  and (is_sub, op_q0, op_n1, op_n2);
  and (is_and, op_n0, op_q1, op_n2);
  and (is_or, op_q0, op_q1, op_n2);
  and (is_xor, op_n0, op_n1, op_q2);
  and (is_not, op_q0, op_n1, op_q2);
  and (is_left, op_n0, op_q1, op_q2);
  and (is_right, op_q0, op_q1, op_q2);
  or (is_sum, is_add, is_sub);

  // Bit 0.
  xor (addend0, b_q0, is_sub);
  xor (propagate0, a_q0, addend0);
  xor (sum0, propagate0, is_sub);
  nand (generate_n0, a_q0, addend0);
  nand (ripple_n0, propagate0, is_sub);
  nand (carry1, generate_n0, ripple_n0);
  nand (sum_n0, is_sum, sum0);
  nand (and_n0, is_and, a_q0, b_q0);
  or (either0, a_q0, b_q0);
  nand (or_n0, is_or, either0);
  nand (xor_n0, is_xor, propagate0);
  not (a_n0, a_q0);
  nand (not_n0, is_not, a_n0);
  nand (right_n0, is_right, a_q1);
  nand (result0, sum_n0, and_n0, or_n0, xor_n0, not_n0, right_n0);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q0 <= 1'b0; else y_q0 <= result0;
  buf (y[0], y_q0);

  // Bit 1.
  xor (addend1, b_q1, is_sub);
  xor (propagate1, a_q1, addend1);
  xor (sum1, propagate1, carry1);
  nand (generate_n1, a_q1, addend1);
  nand (ripple_n1, propagate1, carry1);
  nand (carry2, generate_n1, ripple_n1);
  nand (sum_n1, is_sum, sum1);
  nand (and_n1, is_and, a_q1, b_q1);
  or (either1, a_q1, b_q1);
  nand (or_n1, is_or, either1);
  nand (xor_n1, is_xor, propagate1);
  not (a_n1, a_q1);
  nand (not_n1, is_not, a_n1);
  nand (left_n1, is_left, a_q0);
  nand (right_n1, is_right, a_q2);
  nand (result1, sum_n1, and_n1, or_n1, xor_n1, not_n1, left_n1, right_n1);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q1 <= 1'b0; else y_q1 <= result1;
  buf (y[1], y_q1);

  // Bit 2.
  xor (addend2, b_q2, is_sub);
  xor (propagate2, a_q2, addend2);
  xor (sum2, propagate2, carry2);
  nand (generate_n2, a_q2, addend2);
  nand (ripple_n2, propagate2, carry2);
  nand (carry3, generate_n2, ripple_n2);
  nand (sum_n2, is_sum, sum2);
  nand (and_n2, is_and, a_q2, b_q2);
  or (either2, a_q2, b_q2);
  nand (or_n2, is_or, either2);
  nand (xor_n2, is_xor, propagate2);
  not (a_n2, a_q2);
  nand (not_n2, is_not, a_n2);
  nand (left_n2, is_left, a_q1);
  nand (right_n2, is_right, a_q3);
  nand (result2, sum_n2, and_n2, or_n2, xor_n2, not_n2, left_n2, right_n2);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q2 <= 1'b0; else y_q2 <= result2;
  buf (y[2], y_q2);

  // Bit 3.
  xor (addend3, b_q3, is_sub);
  xor (propagate3, a_q3, addend3);
  xor (sum3, propagate3, carry3);
  nand (generate_n3, a_q3, addend3);
  nand (ripple_n3, propagate3, carry3);
  nand (carry4, generate_n3, ripple_n3);
  nand (sum_n3, is_sum, sum3);
  nand (and_n3, is_and, a_q3, b_q3);
  or (either3, a_q3, b_q3);
  nand (or_n3, is_or, either3);
  nand (xor_n3, is_xor, propagate3);
  not (a_n3, a_q3);
  nand (not_n3, is_not, a_n3);
  nand (left_n3, is_left, a_q2);
  nand (right_n3, is_right, a_q4);
  nand (result3, sum_n3, and_n3, or_n3, xor_n3, not_n3, left_n3, right_n3);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q3 <= 1'b0; else y_q3 <= result3;
  buf (y[3], y_q3);

  // Bit 4.
  xor (addend4, b_q4, is_sub);
  xor (propagate4, a_q4, addend4);
  xor (sum4, propagate4, carry4);
  nand (generate_n4, a_q4, addend4);
  nand (ripple_n4, propagate4, carry4);
  nand (carry5, generate_n4, ripple_n4);
  nand (sum_n4, is_sum, sum4);
  nand (and_n4, is_and, a_q4, b_q4);
  or (either4, a_q4, b_q4);
  nand (or_n4, is_or, either4);
  nand (xor_n4, is_xor, propagate4);
  not (a_n4, a_q4);
  nand (not_n4, is_not, a_n4);
  nand (left_n4, is_left, a_q3);
  nand (right_n4, is_right, a_q5);
  nand (result4, sum_n4, and_n4, or_n4, xor_n4, not_n4, left_n4, right_n4);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q4 <= 1'b0; else y_q4 <= result4;
  buf (y[4], y_q4);

  // Bit 5.
  xor (addend5, b_q5, is_sub);
  xor (propagate5, a_q5, addend5);
  xor (sum5, propagate5, carry5);
  nand (generate_n5, a_q5, addend5);
  nand (ripple_n5, propagate5, carry5);
  nand (carry6, generate_n5, ripple_n5);
  nand (sum_n5, is_sum, sum5);
  nand (and_n5, is_and, a_q5, b_q5);
  or (either5, a_q5, b_q5);
  nand (or_n5, is_or, either5);
  nand (xor_n5, is_xor, propagate5);
  not (a_n5, a_q5);
  nand (not_n5, is_not, a_n5);
  nand (left_n5, is_left, a_q4);
  nand (right_n5, is_right, a_q6);
  nand (result5, sum_n5, and_n5, or_n5, xor_n5, not_n5, left_n5, right_n5);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q5 <= 1'b0; else y_q5 <= result5;
  buf (y[5], y_q5);

  // Bit 6.
  xor (addend6, b_q6, is_sub);
  xor (propagate6, a_q6, addend6);
  xor (sum6, propagate6, carry6);
  nand (generate_n6, a_q6, addend6);
  nand (ripple_n6, propagate6, carry6);
  nand (carry7, generate_n6, ripple_n6);
  nand (sum_n6, is_sum, sum6);
  nand (and_n6, is_and, a_q6, b_q6);
  or (either6, a_q6, b_q6);
  nand (or_n6, is_or, either6);
  nand (xor_n6, is_xor, propagate6);
  not (a_n6, a_q6);
  nand (not_n6, is_not, a_n6);
  nand (left_n6, is_left, a_q5);
  nand (right_n6, is_right, a_q7);
  nand (result6, sum_n6, and_n6, or_n6, xor_n6, not_n6, left_n6, right_n6);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q6 <= 1'b0; else y_q6 <= result6;
  buf (y[6], y_q6);

  // Bit 7.
  xor (addend7, b_q7, is_sub);
  xor (propagate7, a_q7, addend7);
  xor (sum7, propagate7, carry7);
  nand (generate_n7, a_q7, addend7);
  nand (ripple_n7, propagate7, carry7);
  nand (carry8, generate_n7, ripple_n7);
  nand (sum_n7, is_sum, sum7);
  nand (and_n7, is_and, a_q7, b_q7);
  or (either7, a_q7, b_q7);
  nand (or_n7, is_or, either7);
  nand (xor_n7, is_xor, propagate7);
  not (a_n7, a_q7);
  nand (not_n7, is_not, a_n7);
  nand (left_n7, is_left, a_q6);
  nand (right_n7, is_right, a_q8);
  nand (result7, sum_n7, and_n7, or_n7, xor_n7, not_n7, left_n7, right_n7);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q7 <= 1'b0; else y_q7 <= result7;
  buf (y[7], y_q7);

  // Bit 8.
  xor (addend8, b_q8, is_sub);
  xor (propagate8, a_q8, addend8);
  xor (sum8, propagate8, carry8);
  nand (generate_n8, a_q8, addend8);
  nand (ripple_n8, propagate8, carry8);
  nand (carry9, generate_n8, ripple_n8);
  nand (sum_n8, is_sum, sum8);
  nand (and_n8, is_and, a_q8, b_q8);
  or (either8, a_q8, b_q8);
  nand (or_n8, is_or, either8);
  nand (xor_n8, is_xor, propagate8);
  not (a_n8, a_q8);
  nand (not_n8, is_not, a_n8);
  nand (left_n8, is_left, a_q7);
  nand (right_n8, is_right, a_q9);
  nand (result8, sum_n8, and_n8, or_n8, xor_n8, not_n8, left_n8, right_n8);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q8 <= 1'b0; else y_q8 <= result8;
  buf (y[8], y_q8);

  // Bit 9.
  xor (addend9, b_q9, is_sub);
  xor (propagate9, a_q9, addend9);
  xor (sum9, propagate9, carry9);
  nand (generate_n9, a_q9, addend9);
  nand (ripple_n9, propagate9, carry9);
  nand (carry10, generate_n9, ripple_n9);
  nand (sum_n9, is_sum, sum9);
  nand (and_n9, is_and, a_q9, b_q9);
  or (either9, a_q9, b_q9);
  nand (or_n9, is_or, either9);
  nand (xor_n9, is_xor, propagate9);
  not (a_n9, a_q9);
  nand (not_n9, is_not, a_n9);
  nand (left_n9, is_left, a_q8);
  nand (right_n9, is_right, a_q10);
  nand (result9, sum_n9, and_n9, or_n9, xor_n9, not_n9, left_n9, right_n9);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q9 <= 1'b0; else y_q9 <= result9;
  buf (y[9], y_q9);

  // Bit 10.
  xor (addend10, b_q10, is_sub);
  xor (propagate10, a_q10, addend10);
  xor (sum10, propagate10, carry10);
  nand (generate_n10, a_q10, addend10);
  nand (ripple_n10, propagate10, carry10);
  nand (carry11, generate_n10, ripple_n10);
  nand (sum_n10, is_sum, sum10);
  nand (and_n10, is_and, a_q10, b_q10);
  or (either10, a_q10, b_q10);
  nand (or_n10, is_or, either10);
  nand (xor_n10, is_xor, propagate10);
  not (a_n10, a_q10);
  nand (not_n10, is_not, a_n10);
  nand (left_n10, is_left, a_q9);
  nand (right_n10, is_right, a_q11);
  nand (result10, sum_n10, and_n10, or_n10, xor_n10, not_n10, left_n10, right_n10);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q10 <= 1'b0; else y_q10 <= result10;
  buf (y[10], y_q10);

  // Bit 11.
  xor (addend11, b_q11, is_sub);
  xor (propagate11, a_q11, addend11);
  xor (sum11, propagate11, carry11);
  nand (generate_n11, a_q11, addend11);
  nand (ripple_n11, propagate11, carry11);
  nand (carry12, generate_n11, ripple_n11);
  nand (sum_n11, is_sum, sum11);
  nand (and_n11, is_and, a_q11, b_q11);
  or (either11, a_q11, b_q11);
  nand (or_n11, is_or, either11);
  nand (xor_n11, is_xor, propagate11);
  not (a_n11, a_q11);
  nand (not_n11, is_not, a_n11);
  nand (left_n11, is_left, a_q10);
  nand (right_n11, is_right, a_q12);
  nand (result11, sum_n11, and_n11, or_n11, xor_n11, not_n11, left_n11, right_n11);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q11 <= 1'b0; else y_q11 <= result11;
  buf (y[11], y_q11);

  // Bit 12.
  xor (addend12, b_q12, is_sub);
  xor (propagate12, a_q12, addend12);
  xor (sum12, propagate12, carry12);
  nand (generate_n12, a_q12, addend12);
  nand (ripple_n12, propagate12, carry12);
  nand (carry13, generate_n12, ripple_n12);
  nand (sum_n12, is_sum, sum12);
  nand (and_n12, is_and, a_q12, b_q12);
  or (either12, a_q12, b_q12);
  nand (or_n12, is_or, either12);
  nand (xor_n12, is_xor, propagate12);
  not (a_n12, a_q12);
  nand (not_n12, is_not, a_n12);
  nand (left_n12, is_left, a_q11);
  nand (right_n12, is_right, a_q13);
  nand (result12, sum_n12, and_n12, or_n12, xor_n12, not_n12, left_n12, right_n12);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q12 <= 1'b0; else y_q12 <= result12;
  buf (y[12], y_q12);

  // Bit 13.
  xor (addend13, b_q13, is_sub);
  xor (propagate13, a_q13, addend13);
  xor (sum13, propagate13, carry13);
  nand (generate_n13, a_q13, addend13);
  nand (ripple_n13, propagate13, carry13);
  nand (carry14, generate_n13, ripple_n13);
  nand (sum_n13, is_sum, sum13);
  nand (and_n13, is_and, a_q13, b_q13);
  or (either13, a_q13, b_q13);
  nand (or_n13, is_or, either13);
  nand (xor_n13, is_xor, propagate13);
  not (a_n13, a_q13);
  nand (not_n13, is_not, a_n13);
  nand (left_n13, is_left, a_q12);
  nand (right_n13, is_right, a_q14);
  nand (result13, sum_n13, and_n13, or_n13, xor_n13, not_n13, left_n13, right_n13);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q13 <= 1'b0; else y_q13 <= result13;
  buf (y[13], y_q13);

  // Bit 14.
  xor (addend14, b_q14, is_sub);
  xor (propagate14, a_q14, addend14);
  xor (sum14, propagate14, carry14);
  nand (generate_n14, a_q14, addend14);
  nand (ripple_n14, propagate14, carry14);
  nand (carry15, generate_n14, ripple_n14);
  nand (sum_n14, is_sum, sum14);
  nand (and_n14, is_and, a_q14, b_q14);
  or (either14, a_q14, b_q14);
  nand (or_n14, is_or, either14);
  nand (xor_n14, is_xor, propagate14);
  not (a_n14, a_q14);
  nand (not_n14, is_not, a_n14);
  nand (left_n14, is_left, a_q13);
  nand (right_n14, is_right, a_q15);
  nand (result14, sum_n14, and_n14, or_n14, xor_n14, not_n14, left_n14, right_n14);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q14 <= 1'b0; else y_q14 <= result14;
  buf (y[14], y_q14);

  // Bit 15.
  xor (addend15, b_q15, is_sub);
  xor (propagate15, a_q15, addend15);
  xor (sum15, propagate15, carry15);
  nand (generate_n15, a_q15, addend15);
  nand (ripple_n15, propagate15, carry15);
  nand (carry16, generate_n15, ripple_n15);
  nand (sum_n15, is_sum, sum15);
  nand (and_n15, is_and, a_q15, b_q15);
  or (either15, a_q15, b_q15);
  nand (or_n15, is_or, either15);
  nand (xor_n15, is_xor, propagate15);
  not (a_n15, a_q15);
  nand (not_n15, is_not, a_n15);
  nand (left_n15, is_left, a_q14);
  nand (result15, sum_n15, and_n15, or_n15, xor_n15, not_n15, left_n15);
  always @(posedge clk or negedge rst_n) if (!rst_n) y_q15 <= 1'b0; else y_q15 <= result15;
  buf (y[15], y_q15);

  // Flags. Random patterns seldom give a zero result, so the last faults to be found are here.
  nor (nibble_zero0, result0, result1, result2, result3);
  nor (nibble_zero1, result4, result5, result6, result7);
  nor (nibble_zero2, result8, result9, result10, result11);
  nor (nibble_zero3, result12, result13, result14, result15);
  and (is_zero, nibble_zero0, nibble_zero1, nibble_zero2, nibble_zero3);
  and (carry_out, is_sum, carry16);
  always @(posedge clk or negedge rst_n) if (!rst_n) zero <= 1'b0; else zero <= is_zero;
  always @(posedge clk or negedge rst_n) if (!rst_n) carry <= 1'b0; else carry <= carry_out;
endmodule
