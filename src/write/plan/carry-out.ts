import { denied } from '../../errors';
import type { FilterObject, Resource } from '../../model/model';
import { inWords } from '../../model/names';
import { groupBy } from '../batches';
import { notWritten } from '../issues';
import { namingOf, type Found } from '../keys';
import { pace } from '../pace';
import type { InputParser } from '../parse/parse-rows';
import { foundOf, type InputRow } from '../parse/row';
import type { Batch } from '../store/batch';
import { writePivot } from '../store/pivot-store';
import { bumpVersions } from '../store/sql-store';
import type { Write } from '../write-call';
import { checkTargets } from './check-targets';
import { findNested } from './find-links';
import { byFound, findRows } from './find-rows';
import { keepPlansFresh } from './fresh-plans';
import { inherit } from './inherit';
import { stepsFor, type Step } from './steps';
import { prepareBatch, type Save } from './store-step';
import { addSums } from './sums';

const isBatch = (step: Step): step is Batch => 'rows' in step;

/** Takes the parsed rows of one mutation to the database, in the open transaction. */
export class Plan {
  private readonly toCheck = { create: new Map<Resource, Found[]>(), update: new Map<Resource, Found[]>() };

  /** @param filter What chose the mutation's own rows, if it is one of many rows. Those may then be left out. */
  constructor(
    private readonly write: Write,
    private readonly parser: InputParser,
    private readonly filter?: FilterObject,
  ) {}

  /** Checks all that can be checked, and stores. Those of `rows` that exist come found, locked and allowed. */
  async carryOut(rows: readonly InputRow[]): Promise<void> {
    const { write, parser, filter } = this;
    const own = new Set(filter ? rows : []);
    await parser.addDefaultLinks();
    for (const row of rows) addSums(write, row);
    await findNested(write, parser, rows);
    const steps = stepsFor(rows).map((step) =>
      isBatch(step) && own.has(step.rows[0] as InputRow) ? { ...step, filter } : step,
    );
    const batches = steps.filter(isBatch);
    const saves = new Map<Step, Save>();
    for (const batch of batches) {
      await pace();
      saves.set(batch, await prepareBatch(write, batch, batch === steps[0]));
    }
    const all = batches.flatMap((batch) => batch.rows);
    await checkTargets(write, all);
    write.stopAtIssues();
    for (const step of steps) {
      await pace();
      if (isBatch(step)) await this.storeBatch(step, saves.get(step) as Save);
      else if (!(await writePivot(write, step.relation, step.operation, step.pairs)))
        throw this.linkNotWritten(step);
      saves.delete(step);
    }
    await this.bumpChanged(all);
    for (const row of all) this.keepForCheck(row);
  }

  /** Runs when all is written, since a rule may ask about a row's parents, children or links. */
  async checkOutcome(): Promise<void> {
    const { write } = this;
    for (const operation of ['create', 'update'] as const) {
      for (const [resource, rows] of this.toCheck[operation]) {
        const { handleOf } = namingOf(resource);
        const search = { named: byFound(resource, rows), unrestricted: true, alsoAllowedTo: operation };
        const allowed = new Set((await findRows(write, resource, search)).map(handleOf));
        if (rows.every((row) => allowed.has(handleOf(row)))) continue;
        throw denied(write.session.user, `${operation} this ${inWords(resource.name)} with these values`);
      }
    }
  }

  private async storeBatch(batch: Batch, save: Save): Promise<void> {
    const { write } = this;
    const { operation, resource, rows, filter } = batch;
    await inherit(write, rows);
    await checkTargets(write, rows);
    write.stopAtIssues();
    await keepPlansFresh(write, batch);
    await save();
    // Leaving a row out would leave what is nested in it half done.
    const blocked = rows.find(
      ({ outcome, parents, links }) => outcome === 'blocked' && (!filter || parents.size + links.length > 0),
    );
    if (blocked) throw notWritten(resource, operation, operation === 'create' ? undefined : blocked.key);
  }

  private linkNotWritten({ pairs: [pair] }: Exclude<Step, Batch>): Error {
    const { resource, operation, key } = pair?.owner as InputRow;
    return operation === 'create' ? notWritten(resource, operation) : notWritten(resource, 'update', key);
  }

  /** A version goes up once for a change to the row's links, unless its own columns have changed too. */
  private async bumpChanged(rows: readonly InputRow[]): Promise<void> {
    const versioned = rows.filter(
      ({ operation, resource }) => operation === 'update' && resource.writing?.version,
    );
    for (const [resource, group] of groupBy(versioned, (row) => row.resource)) {
      const handle = (row: InputRow): string => namingOf(resource).handleOf(foundOf(row));
      const counted = group.filter(({ countsAsChanged, outcome }) => countsAsChanged && !outcome);
      const written = new Set(counted.length > 0 ? group.filter(({ outcome }) => outcome).map(handle) : []);
      const stale = counted.filter((row) => !written.has(handle(row)));
      if (stale.length > 0) await bumpVersions(this.write, resource, stale);
    }
  }

  private keepForCheck({ operation, resource, outcome, found }: InputRow): void {
    if (operation !== 'create' && operation !== 'update') return;
    if (!found || outcome === 'blocked' || this.write.isUnconditional(resource, operation)) return;
    const rows = this.toCheck[operation];
    if (!rows.get(resource)?.push(found)) rows.set(resource, [found]);
  }
}
