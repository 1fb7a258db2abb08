// A UART transmitter, as gates. Each bit lasts divisor + 1 clocks.
module uart (
  input clk,
  input rst_n,
  input [7:0] divisor,
  input [7:0] data,
  input send,
  output reg tx,
  output reg busy
);
  reg baud0, baud1, baud2, baud3, baud4, baud5, baud6, baud7, sent0, sent1, sent2, sent3, frame0, frame1;
  reg frame2, frame3, frame4, frame5, frame6, frame7, frame8;
  wire idle, load, load_n, same0, same1, same2, same3, same4, same5, same6, same7, tick, tick_n, counting;
  wire baud_sum0, baud_next0, baud_carry1, baud_sum1, baud_next1, baud_carry2, baud_sum2, baud_next2;
  wire baud_carry3, baud_sum3, baud_next3, baud_carry4, baud_sum4, baud_next4, baud_carry5, baud_sum5;
  wire baud_next5, baud_carry6, baud_sum6, baud_next6, baud_carry7, baud_sum7, baud_next7, sent_sum0;
  wire sent_next0, sent_carry1, sent_sum1, sent_next1, sent_carry2, sent_sum2, sent_next2, sent_carry3;
  wire sent_sum3, sent_next3, goes_on, still_busy, busy_next, parity, moved0_one, moved0_zero, moved0;
  wire frame_next0_one, frame_next0_zero, frame_next0, moved1_one, moved1_zero, moved1, frame_next1_one;
  wire frame_next1_zero, frame_next1, moved2_one, moved2_zero, moved2, frame_next2_one, frame_next2_zero;
  wire frame_next2, moved3_one, moved3_zero, moved3, frame_next3_one, frame_next3_zero, frame_next3, moved4_one;
  wire moved4_zero, moved4, frame_next4_one, frame_next4_zero, frame_next4, moved5_one, moved5_zero, moved5;
  wire frame_next5_one, frame_next5_zero, frame_next5, moved6_one, moved6_zero, moved6, frame_next6_one;
  wire frame_next6_zero, frame_next6, moved7_one, moved7_zero, moved7, frame_next7_one, frame_next7_zero;
  wire frame_next7, moved8, frame_next8_one, frame_next8_zero, frame_next8, tx_moved_one, tx_moved_zero;
  wire tx_moved, tx_next;

  // A frame starts on `send`, unless one is under way.
  not (idle, busy);
  and (load, send, idle);
  not (load_n, load);

  // The baud counter ticks when it equals the divisor.
  xnor (same0, baud0, divisor[0]);
  xnor (same1, baud1, divisor[1]);
  xnor (same2, baud2, divisor[2]);
  xnor (same3, baud3, divisor[3]);
  xnor (same4, baud4, divisor[4]);
  xnor (same5, baud5, divisor[5]);
  xnor (same6, baud6, divisor[6]);
  xnor (same7, baud7, divisor[7]);
  and (tick, busy, same0, same1, same2, same3, same4, same5, same6, same7);
  not (tick_n, tick);
  and (counting, busy, tick_n);
  xor (baud_sum0, baud0, busy);
  and (baud_next0, counting, baud_sum0);
  always @(posedge clk or negedge rst_n) if (!rst_n) baud0 <= 1'b0; else baud0 <= baud_next0;
  and (baud_carry1, baud0, busy);
  xor (baud_sum1, baud1, baud_carry1);
  and (baud_next1, counting, baud_sum1);
  always @(posedge clk or negedge rst_n) if (!rst_n) baud1 <= 1'b0; else baud1 <= baud_next1;
  and (baud_carry2, baud1, baud_carry1);
  xor (baud_sum2, baud2, baud_carry2);
  and (baud_next2, counting, baud_sum2);
  always @(posedge clk or negedge rst_n) if (!rst_n) baud2 <= 1'b0; else baud2 <= baud_next2;
  and (baud_carry3, baud2, baud_carry2);
  xor (baud_sum3, baud3, baud_carry3);
  and (baud_next3, counting, baud_sum3);
  always @(posedge clk or negedge rst_n) if (!rst_n) baud3 <= 1'b0; else baud3 <= baud_next3;
  and (baud_carry4, baud3, baud_carry3);
  xor (baud_sum4, baud4, baud_carry4);
  and (baud_next4, counting, baud_sum4);
  always @(posedge clk or negedge rst_n) if (!rst_n) baud4 <= 1'b0; else baud4 <= baud_next4;
  and (baud_carry5, baud4, baud_carry4);
  xor (baud_sum5, baud5, baud_carry5);
  and (baud_next5, counting, baud_sum5);
  always @(posedge clk or negedge rst_n) if (!rst_n) baud5 <= 1'b0; else baud5 <= baud_next5;
  and (baud_carry6, baud5, baud_carry5);
  xor (baud_sum6, baud6, baud_carry6);
  and (baud_next6, counting, baud_sum6);
  always @(posedge clk or negedge rst_n) if (!rst_n) baud6 <= 1'b0; else baud6 <= baud_next6;
  and (baud_carry7, baud6, baud_carry6);
  xor (baud_sum7, baud7, baud_carry7);
  and (baud_next7, counting, baud_sum7);
  always @(posedge clk or negedge rst_n) if (!rst_n) baud7 <= 1'b0; else baud7 <= baud_next7;

  // Eleven bits make a frame: start, eight of data, even parity, stop.
  xor (sent_sum0, sent0, tick);
  and (sent_next0, busy, sent_sum0);
  always @(posedge clk or negedge rst_n) if (!rst_n) sent0 <= 1'b0; else sent0 <= sent_next0;
  and (sent_carry1, sent0, tick);
  xor (sent_sum1, sent1, sent_carry1);
  and (sent_next1, busy, sent_sum1);
  always @(posedge clk or negedge rst_n) if (!rst_n) sent1 <= 1'b0; else sent1 <= sent_next1;
  and (sent_carry2, sent1, sent_carry1);
  xor (sent_sum2, sent2, sent_carry2);
  and (sent_next2, busy, sent_sum2);
  always @(posedge clk or negedge rst_n) if (!rst_n) sent2 <= 1'b0; else sent2 <= sent_next2;
  and (sent_carry3, sent2, sent_carry2);
  xor (sent_sum3, sent3, sent_carry3);
  and (sent_next3, busy, sent_sum3);
  always @(posedge clk or negedge rst_n) if (!rst_n) sent3 <= 1'b0; else sent3 <= sent_next3;
  nand (goes_on, tick, sent3, sent1);
  and (still_busy, busy, goes_on);
  or (busy_next, load, still_busy);
  always @(posedge clk or negedge rst_n) if (!rst_n) busy <= 1'b0; else busy <= busy_next;
  xor (parity, data[0], data[1], data[2], data[3], data[4], data[5], data[6], data[7]);

  // The frame shifts out from its lowest bit, and ones follow it.
  and (moved0_one, tick, frame1);
  and (moved0_zero, tick_n, frame0);
  or (moved0, moved0_one, moved0_zero);
  and (frame_next0_one, load, data[0]);
  and (frame_next0_zero, load_n, moved0);
  or (frame_next0, frame_next0_one, frame_next0_zero);
  always @(posedge clk or negedge rst_n) if (!rst_n) frame0 <= 1'b0; else frame0 <= frame_next0;
  and (moved1_one, tick, frame2);
  and (moved1_zero, tick_n, frame1);
  or (moved1, moved1_one, moved1_zero);
  and (frame_next1_one, load, data[1]);
  and (frame_next1_zero, load_n, moved1);
  or (frame_next1, frame_next1_one, frame_next1_zero);
  always @(posedge clk or negedge rst_n) if (!rst_n) frame1 <= 1'b0; else frame1 <= frame_next1;
  and (moved2_one, tick, frame3);
  and (moved2_zero, tick_n, frame2);
  or (moved2, moved2_one, moved2_zero);
  and (frame_next2_one, load, data[2]);
  and (frame_next2_zero, load_n, moved2);
  or (frame_next2, frame_next2_one, frame_next2_zero);
  always @(posedge clk or negedge rst_n) if (!rst_n) frame2 <= 1'b0; else frame2 <= frame_next2;
  and (moved3_one, tick, frame4);
  and (moved3_zero, tick_n, frame3);
  or (moved3, moved3_one, moved3_zero);
  and (frame_next3_one, load, data[3]);
  and (frame_next3_zero, load_n, moved3);
  or (frame_next3, frame_next3_one, frame_next3_zero);
  always @(posedge clk or negedge rst_n) if (!rst_n) frame3 <= 1'b0; else frame3 <= frame_next3;
  and (moved4_one, tick, frame5);
  and (moved4_zero, tick_n, frame4);
  or (moved4, moved4_one, moved4_zero);
  and (frame_next4_one, load, data[4]);
  and (frame_next4_zero, load_n, moved4);
  or (frame_next4, frame_next4_one, frame_next4_zero);
  always @(posedge clk or negedge rst_n) if (!rst_n) frame4 <= 1'b0; else frame4 <= frame_next4;
  and (moved5_one, tick, frame6);
  and (moved5_zero, tick_n, frame5);
  or (moved5, moved5_one, moved5_zero);
  and (frame_next5_one, load, data[5]);
  and (frame_next5_zero, load_n, moved5);
  or (frame_next5, frame_next5_one, frame_next5_zero);
  always @(posedge clk or negedge rst_n) if (!rst_n) frame5 <= 1'b0; else frame5 <= frame_next5;
  and (moved6_one, tick, frame7);
  and (moved6_zero, tick_n, frame6);
  or (moved6, moved6_one, moved6_zero);
  and (frame_next6_one, load, data[6]);
  and (frame_next6_zero, load_n, moved6);
  or (frame_next6, frame_next6_one, frame_next6_zero);
  always @(posedge clk or negedge rst_n) if (!rst_n) frame6 <= 1'b0; else frame6 <= frame_next6;
  and (moved7_one, tick, frame8);
  and (moved7_zero, tick_n, frame7);
  or (moved7, moved7_one, moved7_zero);
  and (frame_next7_one, load, data[7]);
  and (frame_next7_zero, load_n, moved7);
  or (frame_next7, frame_next7_one, frame_next7_zero);
  always @(posedge clk or negedge rst_n) if (!rst_n) frame7 <= 1'b0; else frame7 <= frame_next7;
  or (moved8, tick, frame8);
  and (frame_next8_one, load, parity);
  and (frame_next8_zero, load_n, moved8);
  or (frame_next8, frame_next8_one, frame_next8_zero);
  always @(posedge clk or negedge rst_n) if (!rst_n) frame8 <= 1'b0; else frame8 <= frame_next8;
  and (tx_moved_one, tick, frame0);
  and (tx_moved_zero, tick_n, tx);
  or (tx_moved, tx_moved_one, tx_moved_zero);
  and (tx_next, load_n, tx_moved);
  always @(posedge clk or negedge rst_n) if (!rst_n) tx <= 1'b1; else tx <= tx_next;
endmodule
