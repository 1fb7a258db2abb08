/** In milliseconds. It is generous, for busy machines. */
const PATIENCE = 60_000;

/** Looks again and again until a value is accepted; by default, until it is truthy. */
export async function until<T>(
  look: () => T | Promise<T>,
  accept: (value: T) => unknown = Boolean,
  pause = 20,
): Promise<T> {
  const deadline = Date.now() + PATIENCE;
  for (;;) {
    const value = await look();
    if (accept(value)) {
      return value;
    }
    if (Date.now() > deadline) {
      throw new Error(`Waited in vain. Last seen: ${JSON.stringify(value)}`);
    }
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
}
