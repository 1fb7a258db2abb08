import type { Place, Problem } from '../../circuit/problem.js';
import { ItemList } from './item-list.js';
import { NetTable } from './net-table.js';
import type { ModulePort, Parameter } from './syntax.js';

/** A module as written. Its expressions are not yet evaluated, as parameters differ between instances. */
export interface Module {
  name: string;
  at: Place;
  /** Where its first and last keywords stand. */
  extent?: [Place, Place];
  /** The text of the attributes in front of it. */
  attributes: string;
  ports: ModulePort[];
  /** True also where the header could not be read. */
  hasPorts: boolean;
  parameters: Parameter[];
  nets: NetTable;
  items: ItemList;
  /** Why the rest of the module was not read. Only synthesis can take it further. */
  behavioural?: Problem;
  /** The modules that it instantiates, and how often. Of a behavioural module, every word that may name one. */
  uses: Map<string, number>;
}

export function emptyModule(name: string, at: Place, attributes: string): Module {
  const nets = new NetTable();
  return {
    name,
    at,
    attributes,
    ports: [],
    hasPorts: true,
    parameters: [],
    nets,
    items: new ItemList(nets),
    uses: new Map(),
  };
}
