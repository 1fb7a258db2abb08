/** The works that methods in several files come from. */

export const ABU_ISSA_THESIS =
  'A. S. Abu-Issa, "Low Power High Fault Coverage Test Techniques for Digital VLSI Circuits", PhD thesis, ' +
  'University of Birmingham, 2009';

export const LOW_TRANSITION_TESTS =
  'S. Kavitha, K. Seeshna Balakrishnan, "Low Transition Test Pattern Generation for Path Delay and ' +
  'Stuck-at-Faults", IJIREEICE 7(4), 2019.';

export const M3D_OVERVIEW =
  'S. Banerjee, A. Chaudhuri, S.-C. Hung, K. Chakrabarty, "Advances in Testing and Design-for-Test Solutions for M3D ' +
  'Integrated Circuits".';
