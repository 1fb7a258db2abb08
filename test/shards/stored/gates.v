module gates (input a, b, c, output y);
  NAND2 g (.A(a), .B(b), .Y(n));
  NAND2 h (.A(n), .B(c), .Y(y));
endmodule
