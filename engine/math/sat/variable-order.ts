/** The variables to decide on, those from recent conflicts first: a binary heap on decaying activity. */
export class VariableOrder {
  private readonly activity: Float64Array;
  private readonly heap: Int32Array;
  /** Each variable's place in the heap, or -1. */
  private readonly place: Int32Array;
  private size: number;
  private increment = 1;

  /** Until there are conflicts, low variables come first. */
  constructor(variables: number) {
    this.activity = new Float64Array(variables);
    this.heap = new Int32Array(variables);
    this.place = new Int32Array(variables);
    this.size = variables;
    for (let variable = 0; variable < variables; variable++) {
      this.activity[variable] = 1 / (variable + 2);
      this.put(variable, variable);
    }
  }

  /** The most active variable, or -1 if there is none. */
  take(): number {
    if (this.size === 0) {
      return -1;
    }
    const top = this.heap[0];
    this.sink(this.heap[--this.size]);
    this.place[top] = -1;
    return top;
  }

  restore(variable: number): void {
    if (this.place[variable] < 0) {
      this.raise(variable, this.size++);
    }
  }

  bump(variable: number): void {
    this.activity[variable] += this.increment;
    if (this.place[variable] >= 0) {
      this.raise(variable, this.place[variable]);
    }
  }

  /** Makes all bumps so far count for less than those to come. */
  decay(): void {
    this.increment /= DECAY;
    if (this.increment > RESCALE_AT) {
      this.activity.forEach((activity, variable) => (this.activity[variable] = activity / RESCALE_AT));
      this.increment /= RESCALE_AT;
    }
  }

  private raise(variable: number, from: number): void {
    const { heap, activity } = this;
    let at = from;
    while (at > 0 && activity[heap[(at - 1) >> 1]] < activity[variable]) {
      this.put(heap[(at - 1) >> 1], at);
      at = (at - 1) >> 1;
    }
    this.put(variable, at);
  }

  private sink(variable: number): void {
    const { heap, activity, size } = this;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]]) {
        child++;
      }
      if (activity[heap[child]] <= activity[variable]) {
        break;
      }
      this.put(heap[child], at);
      at = child;
    }
    this.put(variable, at);
  }

  private put(variable: number, at: number): void {
    this.heap[at] = variable;
    this.place[variable] = at;
  }
}

const DECAY = 0.95;
const RESCALE_AT = 1e100;
