import type { Key, Link, Relation } from '../model/model';
import { groupBy, inBatches } from './batches';
import { findLinked } from './find-rows';
import { describeRow } from './issues';
import { identityOf } from './keys';
import { storedKey } from './orm-values';
import type { InputParser } from './parse-input';
import type { Links, InputRow } from './row';
import { execute, matching, queryOn } from './statements';
import type { Write } from './write';

/** One link to make or to remove. */
export interface Pair {
  readonly owner: InputRow;
  readonly target: InputRow;
}

/** What really changes in one relation: links that are as asked already are left out. */
export interface Relinking {
  readonly relation: Relation;
  readonly added: readonly Pair[];
  readonly removed: readonly Pair[];
}

function byRelation(rows: readonly InputRow[]): Map<Relation, Links[]> {
  return groupBy(
    rows.flatMap(({ links }) => links),
    ({ relation }) => relation,
  );
}

/** Turns "these and no others" into the removal of the others. */
export async function addExclusions(
  write: Write,
  parser: InputParser,
  rows: readonly InputRow[],
): Promise<void> {
  for (const [relation, all] of byRelation(rows)) {
    const lists = all.filter(({ exclusive, owner }) => exclusive && owner.operation === 'update');
    if (!lists[0]) continue;
    const identify = (key: Key): string => identityOf(relation.target.key, key);
    const linked = await findLinked(
      write,
      lists[0].owner.resource,
      relation,
      lists.map(({ owner }) => owner.key),
    );
    for (const list of lists) {
      const named = new Set([...list.added, ...list.removed].map(({ key }) => identify(key)));
      const others = (linked(list.owner.key) ?? []).filter((key) => !named.has(identify(key)));
      list.removed = [
        ...list.removed,
        ...others.map((key) => parser.target(list.owner, relation, key, list.path)),
      ];
    }
  }
}

async function relinking(write: Write, relation: Relation, lists: readonly Links[]): Promise<Relinking> {
  const identify = (key: Key): string => identityOf(relation.target.key, key);
  const old = lists.filter(({ owner }) => owner.operation === 'update');
  const targets = old
    .flatMap(({ added, removed }) => [...added, ...removed])
    .filter((row) => row.operation !== 'create');
  const linked =
    old[0] && targets.length > 0
      ? await findLinked(
          write,
          old[0].owner.resource,
          relation,
          old.map(({ owner }) => owner.key),
          targets.map(({ key }) => key),
        )
      : undefined;
  const added: Pair[] = [];
  const removed: Pair[] = [];
  for (const list of lists) {
    const { owner } = list;
    const current = new Set(owner.operation === 'update' ? linked?.(owner.key)?.map(identify) : []);
    for (const target of list.removed)
      if (current.delete(identify(target.key))) removed.push({ owner, target });
    for (const target of list.added) {
      if (target.operation !== 'create' && current.has(identify(target.key))) continue;
      current.add(identify(target.key));
      added.push({ owner, target });
    }
  }
  for (const { owner, target } of [...added, ...removed]) owner.isRelinked = target.isRelinked = true;
  return { relation, added, removed };
}

/** The changes to the links of rows that are locked, or new. */
export async function findRelinkings(write: Write, rows: readonly InputRow[]): Promise<Relinking[]> {
  const all: Relinking[] = [];
  for (const [relation, lists] of byRelation(rows)) all.push(await relinking(write, relation, lists));
  return all;
}

/** Clears the foreign keys of disconnected rows. */
export function release(write: Write, { relation, removed }: Relinking): InputRow[] {
  const { link, target: resource } = relation;
  if (link.kind !== 'direct') return [];
  const fields = link.to.filter(({ nullable }) => nullable);
  return removed.map(({ target }) => {
    if (fields.length === 0) {
      const advice = 'Connect it elsewhere, or delete it.';
      write.report(
        target.path,
        `The ${describeRow(resource, target.key)} cannot be left without this link. ${advice}`,
      );
    }
    for (const field of fields) target.values.set(field, null);
    return target;
  });
}

/** A collection would have to be loaded whole to be changed, so its pivot rows are written directly. */
export async function writePivot(
  { em }: Write,
  link: Extract<Link, { kind: 'pivot' }>,
  changes: Relinking,
): Promise<void> {
  const columns = [...link.fromColumns, ...link.toColumns];
  const stored = ({ owner, target }: Pair): unknown[] => [
    ...storedKey(link.from, owner.key),
    ...storedKey(link.to, target.key),
  ];
  for (const batch of inBatches(changes.removed.map(stored))) {
    await execute(em, matching(queryOn(em, link.table), [columns, batch]).delete());
  }
  for (const batch of inBatches(changes.added.map(stored))) {
    const rows = batch.map((values) =>
      Object.fromEntries(columns.map((column, index) => [column, values[index]])),
    );
    await execute(em, queryOn(em, link.table).insert(rows));
  }
}
