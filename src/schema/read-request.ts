import type { Resource } from '../model/model';
import { pathOf } from '../query/expression';
import type { PageOutput, ReadRequest, RowOutput } from '../query/request';
import { commonRows, orderings, orderPaths } from './read-arguments';
import { groupOutputs, groupsRead, GroupValues, typeNameOutput } from './read-groups';
import { PRIVATE_ROW } from './roles';
import type { Selected } from './selection';

/** The outputs for what is selected of a row. `path` names the embedded values above it. */
export function rowOutputs(parent: Selected, path: readonly string[] = []): RowOutput[] {
  const needs = new Set<string>();
  const outputs = parent.children().flatMap((selected): RowOutput | [] => {
    const { key, role } = selected;
    if (role?.kind === 'code') {
      parent.context.needsCode = true;
      for (const name of role.needs) needs.add(name);
      return [];
    }
    if (role?.kind !== 'member') return typeNameOutput(selected);
    const { member } = role;
    const here = [...path, member.name];
    if (member.kind === 'field') return { kind: 'value', key, expression: pathOf(here) };
    if (member.kind === 'embedded')
      return { kind: 'object', key, embedded: here, outputs: rowOutputs(selected, here) };
    const read = member.many ? pageRead(selected, member.target) : rowRead(selected);
    return { kind: 'related', key, relation: member.name, ...read };
  });
  return needs.size === 0 ? outputs : [...outputs, { kind: 'private', key: PRIVATE_ROW, fields: [...needs] }];
}

function rowRead(selected: Selected): Pick<ReadRequest, 'rows' | 'result'> {
  return { rows: {}, result: { kind: 'row', outputs: rowOutputs(selected) } };
}

function pageOutput(selected: Selected): PageOutput {
  const { key, role } = selected;
  switch (role?.kind) {
    case 'items':
      return { kind: 'items', key, outputs: rowOutputs(selected) };
    case 'totalCount':
    case 'hasNextPage':
    case 'endCursor':
      return { kind: role.kind, key };
    case 'aggregate': {
      const values = new GroupValues();
      const outputs = groupOutputs(selected, values);
      return { kind: 'aggregate', key, outputs, values: values.list() };
    }
    default:
      return typeNameOutput(selected);
  }
}

function pageRead(selected: Selected, resource: Resource): Pick<ReadRequest, 'rows' | 'result'> {
  const args = selected.arguments();
  return {
    rows: { ...commonRows(selected, args), orderBy: orderings(resource, orderPaths(args.orderBy)) },
    result: { kind: 'page', outputs: selected.children().map(pageOutput) },
  };
}

/** The one read that answers a root field and all that is selected below it; undefined if code answers it. */
export function rootRead(selected: Selected): ReadRequest | undefined {
  const { role } = selected;
  switch (role?.kind) {
    case 'collection':
      return { resource: role.resource, ...pageRead(selected, role.resource) };
    case 'byKey':
      return { resource: role.resource, ...rowRead(selected), rows: { keys: [selected.arguments()] } };
    case 'groups':
      return { resource: role.resource, ...groupsRead(selected) };
    default:
      return undefined;
  }
}
