import type { MethodDeclaration } from './declaration.js';
import { stuckAt } from './stuck-at.js';

/** Every method that a spec can call. */
export const METHODS: MethodDeclaration[] = [stuckAt];

export function findMethod(name: string): MethodDeclaration | undefined {
  return METHODS.find((method) => method.name === name);
}
