// The simulation kernel, in AssemblyScript. It allocates nothing: ../kernel.ts lays out the memory and passes addresses.
export { attachFaults, detect } from './detect';
export { attachNetwork } from './network';
export { gather, simulate } from './simulate';
export { attachPropagation } from './propagate';
export { addRows, takeSums } from './lane-sums';
export { clock, countOnes } from './toggles';
