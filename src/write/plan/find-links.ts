import type { Relation } from '../../model/model';
import { inWords } from '../../model/names';
import type { RowOutput } from '../../query/request';
import { groupBy } from '../batches';
import { describeRow, noSuchRow } from '../issues';
import { foundOutputs, namingOf, type Found } from '../keys';
import { reportKeyChange, targetFieldsOf } from '../parse/parse-links';
import type { InputParser } from '../parse/parse-rows';
import { clearForeignKey } from '../parse/parse-values';
import { foundOf, nestedIn, rowsOf, type InputRow, type Links } from '../parse/row';
import { amongFound } from '../store/statements';
import type { Write } from '../write-call';
import { byFound, checkAllowed, findByValues, findLocked, readList } from './find-rows';
import { checkVersion } from './versions';

/** For each list, the rows that its owner is linked to: those among `targets` or, without any, all visible ones. */
async function findLinked(
  write: Write,
  relation: Relation,
  lists: readonly Links[],
  targets?: readonly Found[],
): Promise<(list: Links) => readonly Found[]> {
  const owners = lists.flatMap(({ owner }) => (owner.operation === 'update' && owner.found ? owner : []));
  const resource = owners[0]?.resource;
  if (!resource || targets?.length === 0) return () => [];
  const { target } = relation;
  const { tupleOf, handleOf } = namingOf(resource);
  const unrestricted = write.trusted || targets !== undefined;
  const parameters = {
    lists: [owners.map(foundOf).map(tupleOf), targets?.map(namingOf(target).tupleOf) ?? []],
  };
  const key = `linked ${String(unrestricted)} ${String(targets === undefined)}`;
  const found = await readList<Found & { readonly linked: Found[] }>(write, relation, key, parameters, () => {
    const linked: RowOutput = {
      kind: 'related',
      key: 'linked',
      relation: relation.name,
      rows: targets ? { among: amongFound(target, 1) } : { top: write.session.engine.limits.writeRows + 1 },
      result: { kind: 'list', outputs: foundOutputs(target) },
    };
    const outputs = [...foundOutputs(resource), linked];
    return {
      resource,
      rows: { among: amongFound(resource) },
      result: { kind: 'list', outputs },
      unrestricted,
    };
  });
  const linked = new Map(found.map((owner) => [handleOf(owner), owner.linked]));
  return ({ owner }) => (owner.found && linked.get(handleOf(owner.found))) ?? [];
}

/** Finds the existing rows that an input names, locks those that it changes, and checks their rules. */
async function findNamed(write: Write, rows: readonly InputRow[]): Promise<void> {
  for (const operation of ['read', 'update', 'delete'] as const) {
    const named = rows.filter((row) => row.operation === operation);
    for (const [resource, group] of groupBy(named, (row) => row.resource)) {
      const keys = group.map(({ key }) => key);
      const asking = operation === 'read' ? undefined : operation;
      const foundAt = await findByValues(write, resource, resource.key, keys, { asking });
      for (const row of group) {
        const found = foundAt(row.key);
        if (found) row.place(found);
        else write.report(row.namedAt, noSuchRow(resource, row.key));
      }
    }
  }
}

/** Turns "these and no others" into the removal of the others. */
async function addExclusions(
  write: Write,
  parser: InputParser,
  relation: Relation,
  lists: readonly Links[],
): Promise<void> {
  const { target } = relation;
  const { handleOf } = namingOf(target);
  const linkedTo = await findLinked(write, relation, lists);
  const others = lists.flatMap((list) => {
    const named = new Set(rowsOf(list).flatMap(({ found }) => (found ? handleOf(found) : [])));
    const rows = linkedTo(list)
      .filter((found) => !named.has(handleOf(found)))
      .map((found) => parser.target(list.owner, relation, found.key, list.path).place(found));
    list.removed = [...list.removed, ...rows];
    return rows;
  });
  const changed = others.filter(({ operation }) => operation === 'update');
  const locked = await findLocked(write, target, {
    named: byFound(target, changed.map(foundOf)),
    asking: 'update',
  });
  const byHandle = new Map(locked.map((found) => [handleOf(found), found]));
  for (const row of changed) row.found = byHandle.get(handleOf(foundOf(row)));
}

function connect(write: Write, { relation, owner, isDefault }: Links, row: InputRow): void {
  const { link, target } = relation;
  const fields = targetFieldsOf(relation);
  if (link.kind !== 'direct') return;
  if (row.operation !== 'create' && fields[0] && fields.every((field) => target.key.includes(field))) {
    reportKeyChange(write, fields[0], row.path);
  }
  for (const field of fields) row.pending.add(field);
  row.inheritances.push({
    parent: owner,
    fields,
    referenced: link.from,
    chosenBy: isDefault ? 'default' : 'nesting',
  });
}

function disconnect(write: Write, { relation }: Links, row: InputRow): void {
  if (relation.link.kind !== 'direct' || clearForeignKey(write, row, targetFieldsOf(relation))) return;
  const advice = 'Connect it elsewhere, or delete it.';
  write.report(
    row.path,
    `The ${describeRow(row.resource, row.key)} cannot be left without this link. ${advice}`,
  );
}

/** Leaves in a list only what really changes, and gives the rows with the foreign key their part in it. */
function settle(write: Write, list: Links, linked: readonly Found[]): void {
  const { owner, relation } = list;
  const { handleOf } = namingOf(relation.target);
  const current = new Set(linked.map(handleOf));
  for (const row of [...list.updated, ...list.deleted]) {
    if (!row.found || current.has(handleOf(row.found))) continue;
    const child = describeRow(row.resource, row.key);
    write.report(
      row.namedAt,
      `The ${child} is not among the '${relation.name}' of this ${inWords(owner.resource.name)}.`,
    );
    row.found = undefined;
  }
  list.removed = list.removed.filter(({ found }) => found && current.delete(handleOf(found)));
  list.added = list.wanted.filter(({ operation, found, pending }) => {
    if (operation === 'create' || (found && current.size < current.add(handleOf(found)).size)) return true;
    for (const field of targetFieldsOf(relation)) pending.delete(field);
    return false;
  });
  for (const row of list.added) connect(write, list, row);
  for (const row of list.removed) disconnect(write, list, row);
  for (const row of [...list.added, ...list.removed, ...list.deleted])
    owner.countsAsChanged = row.countsAsChanged = true;
}

/** Finds all that is nested in rows which are found already, or new, and works out which of their links change. */
export async function findNested(
  write: Write,
  parser: InputParser,
  rows: readonly InputRow[],
): Promise<void> {
  const named = nestedIn(rows);
  const lists = groupBy(
    rows.flatMap(({ links }) => links),
    ({ relation }) => relation,
  );
  if (named.length === 0 && lists.size === 0) return;
  await findNamed(write, named);
  for (const [relation, all] of lists) {
    await addExclusions(
      write,
      parser,
      relation,
      all.filter(({ exclusive }) => exclusive),
    );
  }
  const nested = nestedIn(rows);
  for (const { resource, operation, found } of nested) {
    if (found && (operation === 'update' || operation === 'delete'))
      checkAllowed(write, resource, operation, found);
  }
  for (const [relation, all] of lists) {
    const targets = all.flatMap(rowsOf).flatMap(({ found }) => found ?? []);
    const linkedTo = await findLinked(write, relation, all, targets);
    for (const list of all) settle(write, list, linkedTo(list));
  }
  for (const { resource, found, ifVersion } of nested) if (found) checkVersion(resource, found, ifVersion);
  await findNested(write, parser, nested);
}
