/** What the `firstDetected` of a test says: it holds each fault's first detecting pattern, counted from 1, or 0. */

export function undetectedIn(firstDetected: Int32Array): number[] {
  return [...firstDetected.keys()].filter((fault) => firstDetected[fault] === 0);
}

export function countDetected(firstDetected: Int32Array): number {
  let detected = 0;
  for (let fault = 0; fault < firstDetected.length; fault++) {
    detected += firstDetected[fault] > 0 ? 1 : 0;
  }
  return detected;
}
