/** Ways of choosing among the actions of an `Episode`. */
import type { TestPoint } from '../../../circuit/circuit.js';
import { indexOfLargest, sumOf } from '../../../math/lists.js';
import type { Random } from '../../../math/random.js';
import type { Pace } from '../../../sim/pace.js';
import type { Action, Terrain } from './environment.js';
import { Episode } from './environment.js';

export interface Outcome {
  points: TestPoint[];
  rewards: number[];
}

type Policy = (actions: Action[], episode: Episode) => Action;

export function play(terrain: Terrain, count: number, policy: Policy): Outcome {
  const episode = new Episode(terrain);
  const rewards: number[] = [];
  for (let actions = episode.actions(); actions.length > 0 && rewards.length < count; actions = episode.actions()) {
    const action = policy(actions, episode);
    rewards.push(episode.rewardOf(action));
    episode.take(action);
  }
  return { points: episode.points, rewards };
}

export function randomPolicy(random: Random): Policy {
  return (actions) => actions[random.below(actions.length)];
}

/** Takes the best reward at each step, and looks no further. */
export function greedyPolicy(actions: Action[], episode: Episode): Action {
  const rewards = actions.map((action) => episode.rewardOf(action));
  return actions[indexOfLargest(rewards)];
}

const LEARNING_RATE = 0.5;
const DISCOUNT = 0.5;
/** How fast the expected return of each step follows the returns seen. */
const BASELINE_RATE = 0.2;

/** Learns by policy gradient (REINFORCE with a baseline). Gives the best episode, and the total reward of each. */
export async function learn(
  terrain: Terrain,
  { count, episodes }: { count: number; episodes: number },
  random: Random,
  pace: Pace,
): Promise<{ best: Outcome; totals: number[] }> {
  const policy = new SoftmaxPolicy(random);
  const baselines: number[] = [];
  const outcomes: Outcome[] = [];
  while (outcomes.length < episodes) {
    pace.report('Learning where test points help', outcomes.length / episodes);
    await pace.breathe();
    const outcome = play(terrain, count, (actions) => policy.choose(actions));
    let future = 0;
    const advantages = outcome.rewards.map(() => 0);
    for (let step = advantages.length - 1; step >= 0; step--) {
      future = outcome.rewards[step] + DISCOUNT * future;
      advantages[step] = future - (baselines[step] ??= future);
      baselines[step] += BASELINE_RATE * advantages[step];
    }
    policy.reinforce(advantages);
    outcomes.push(outcome);
  }
  const totals = outcomes.map(({ rewards }) => sumOf(rewards));
  return { best: outcomes[indexOfLargest(totals)], totals };
}

/** An action's score is linear in its net's features, with weights for each kind of point, plus a term of its own. */
class SoftmaxPolicy {
  private readonly weights = new Map<string, number>();
  private choices: { actions: Action[]; chances: number[]; chosen: number }[] = [];

  constructor(private readonly random: Random) {}

  choose(actions: Action[]): Action {
    const scores = actions.map((action) =>
      sumOf(inputsOf(action).map(([key, value]) => value * (this.weights.get(key) ?? 0))),
    );
    const highest = Math.max(...scores);
    const odds = scores.map((score) => Math.exp(score - highest));
    const total = sumOf(odds);
    const chosen = this.random.weighted(odds);
    this.choices.push({ actions, chances: odds.map((each) => each / total), chosen });
    return actions[chosen];
  }

  /** Makes each choice since the last call likelier, by how much better than expected things went after it. */
  reinforce(advantages: number[]): void {
    const rate = LEARNING_RATE / Math.sqrt(advantages.length);
    this.choices.forEach(({ actions, chances, chosen }, step) => {
      actions.forEach((action, index) => {
        const push = rate * advantages[step] * (Number(index === chosen) - chances[index]);
        inputsOf(action).forEach(([key, value]) => this.weights.set(key, (this.weights.get(key) ?? 0) + push * value));
      });
    });
    this.choices = [];
  }
}

function inputsOf({ net, forces, features }: Action): [string, number][] {
  const shared = features.map((value, index): [string, number] => [`${forces} feature ${index}`, value]);
  return [...shared, [`${forces} net ${net}`, 2]];
}
