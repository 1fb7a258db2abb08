// The simulation kernel, in AssemblyScript. It allocates nothing: ../kernel.ts lays out the memory and passes addresses.
export { attachFaults, detect, detectingLanes, hasScreened } from './detect';
export { attachQueue } from './event-queue';
export { clockGroups } from './fault-groups';
export { choose } from './generator';
export { addRows, takeSums } from './lane-sums';
export { attachNetwork } from './network';
export { attachPropagation } from './propagate';
export { attachRails, collectValues, settleRails, spreadValues } from './rails';
export { fillRandom } from './random';
export { attachScreen } from './screen';
export { attachSequential } from './sequential';
export { gather, simulate } from './simulate';
export { attachStems } from './stems';
export { attachTimeLanes, followFaults, keepLane } from './time-lanes';
export { attachToggles, clock, countOnes } from './toggles';
