import {
  endsOf,
  listsOf,
  parentsOf,
  TABLES,
  type Action,
  type Input,
  type Links,
  type List,
  type Parent,
  type Rights,
  type TableName,
  type Value,
} from '../world';
import { denied } from './verdicts';

/** One row that a mutation names, with the rule that it is held to. */
export interface Step {
  readonly table: TableName;
  readonly action: Action;
  /** Of a row that exists. */
  readonly id?: number;
  readonly values: Record<string, Value>;
  readonly parents: { readonly parent: Parent; readonly step: Step }[];
  readonly lists: ListSteps[];
  /** The foreign key that the row around this one fills. */
  readonly inherited?: Parent;
  ifVersion?: number;
}

export type ListSteps = { readonly list: List } & Record<keyof Links, Step[]>;

/** The rule of either end of a relation holds for both. */
export function mayWrite({ unwritable }: Rights, table: TableName, name: string): boolean {
  return !endsOf(table, name).some((end) => unwritable.includes(end));
}

export function withNested(steps: readonly Step[]): Step[] {
  return steps.flatMap((step) => [
    step,
    ...withNested(step.parents.map((each) => each.step)),
    ...withNested(
      step.lists.flatMap((each) =>
        [each.delete, each.disconnect, each.update, each.connect, each.create].flat(),
      ),
    ),
  ]);
}

/** Turns inputs into steps, looking at no row. It throws what is denied, and collects the other problems. */
export class StepReader {
  readonly problems: string[] = [];

  constructor(private readonly rights: Rights) {}

  step(table: TableName, action: Action, id?: number, input: Input = {}, inherited?: Parent): Step {
    const { rights } = this;
    if (action !== 'read' && rights.rows[table][action] === false)
      throw denied(rights, 'nested rule is false');
    const step: Step = { table, action, id, values: {}, parents: [], lists: [], inherited };
    if (action === 'create') step.values.ownerId = rights.id;
    if (action === 'create' && 'id' in input) step.values.id = input.id as number;
    else if ('id' in input && input.id !== id) this.problems.push('key is changed');
    for (const name of Object.keys(TABLES[table].columns).filter((each) => each in input)) {
      this.checkWritable(table, name);
      step.values[name] = input[name] as Value;
    }
    for (const parent of parentsOf(table)) this.parent(step, parent, input);
    for (const list of listsOf(table).filter(({ name }) => name in input)) {
      this.checkWritable(table, list.name);
      step.lists.push(this.list(list, input[list.name] as Links));
    }
    return step;
  }

  checkWritable(table: TableName, name: string): void {
    if (!mayWrite(this.rights, table, name)) throw denied(this.rights, 'field rule');
  }

  private parent(step: Step, parent: Parent, input: Input): void {
    const key = input[parent.column] as number | null | undefined;
    const nested = input[parent.name] as Input | null | undefined;
    if (key === undefined && nested === undefined) return;
    this.checkWritable(step.table, parent.name);
    if (parent === step.inherited) this.problems.push('names the row around it');
    if (nested && key != null) this.problems.push('both a key and a new row');
    if (nested) step.parents.push({ parent, step: this.step(parent.target, 'create', undefined, nested) });
    else step.values[parent.column] = key ?? null;
    if (nested === null && key == null && !parent.nullable) this.problems.push('required relation is null');
  }

  private list(list: List, links: Links): ListSteps {
    const { target, parent } = list;
    // A link belongs to the row with the foreign key, or to the project.
    const linking = parent || target === 'Project' ? 'update' : 'read';
    const steps: ListSteps = {
      list,
      create: (links.create ?? []).map((input) => this.step(target, 'create', undefined, input, parent)),
      connect: (links.connect ?? []).map(({ id }) => this.step(target, linking, id)),
      disconnect: (links.disconnect ?? []).map(({ id }) => this.step(target, linking, id)),
      delete: (links.delete ?? []).map(({ id }) => this.step(target, 'delete', id)),
      update: (links.update ?? []).map(({ key, input, ifVersion }) => ({
        ...this.step(target, 'update', key.id, input),
        ifVersion,
      })),
    };
    const share = (some: Step[], others: Step[]): boolean =>
      some.some((step) => others.some((other) => other !== step && other.id === step.id));
    if (share(steps.connect, steps.disconnect)) this.problems.push('connected and disconnected');
    if (share(steps.update, steps.update)) this.problems.push('updated twice');
    if (share(steps.delete, [...steps.connect, ...steps.disconnect, ...steps.update]))
      this.problems.push('deleted and named again');
    return steps;
  }
}
