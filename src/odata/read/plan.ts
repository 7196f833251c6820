import type { Field, Resource } from '../../model/model';
import type { ReadRequest, Result, Rows } from '../../query/request';
import { entityPath, isEntitySet, qualified } from '../edm';
import type { DataTarget, PropertyTarget, Step } from '../target';
import type { QueryOptions } from '../url/syntax';
import { planCollection } from './collection';
import { COUNT_RESULT, selectEntities, selectReferences } from './entities';
import { rawText, valuePrinter } from './print-value';
import { checkOptions, COLLECTION_OPTIONS, NARROWING_OPTIONS, rowsOf, SHAPING_OPTIONS } from './rows';
import {
  etagField,
  type Selection,
  selectKey,
  selectProperties,
  typedOutput,
  valueOutput,
} from './selection';
import type { Printing, JsonRow, Shaping } from './shaping';

/** What a read comes to: the pairs of a JSON object, a bare value, or nothing where the value is null. */
export type Content =
  | { readonly kind: 'json'; readonly context: string; readonly pairs: string }
  | { readonly kind: 'raw'; readonly contentType: string; readonly body: string | Buffer }
  | { readonly kind: 'null' };

/** How to read what is at the end of a path, and how to present it. */
interface Ending {
  readonly rows: Rows;
  readonly result: Result;
  /** `path` is the request's own, at which a next link continues. */
  readonly present: (json: JsonRow, printing: Printing, path: string | undefined) => Content;
  /** The property of the JSON that holds the entity's version. */
  readonly versionKey?: string;
}

export interface Reading extends Pick<Ending, 'present' | 'versionKey'> {
  readonly request: ReadRequest;
}

/** The property under which each step of a path holds the next. */
export const NEXT_STEP = 'next';

const TEXT = 'text/plain;charset=utf-8';

function selectList({ listed }: Selection): string {
  return listed.length > 0 ? `(${listed.join()})` : '';
}

export function contextOf(resource: Resource, selection: Selection): string {
  const name = isEntitySet(resource) ? resource.pluralName : `Collection(${qualified(resource.name)})`;
  return name + selectList(selection);
}

function collectionEnding(
  resource: Resource,
  isReferences: boolean,
  options: QueryOptions,
  shaping: Shaping,
): Ending {
  checkOptions(
    options,
    isReferences ? NARROWING_OPTIONS : COLLECTION_OPTIONS,
    isReferences ? 'references' : 'a collection',
  );
  const rows = rowsOf(resource, options);
  const selection = isReferences
    ? selectReferences(resource)
    : selectEntities(resource, rows, options, shaping);
  const context = isReferences ? 'Collection($ref)' : contextOf(resource, selection);
  const { print, ...page } = planCollection(rows, options, selection, shaping);
  return {
    ...page,
    present: (json, printing, path) => ({ kind: 'json', context, pairs: print(json, printing, () => path) }),
  };
}

function entityEnding(
  resource: Resource,
  isReference: boolean,
  options: QueryOptions,
  shaping: Shaping,
): Ending {
  checkOptions(options, isReference ? [] : SHAPING_OPTIONS, isReference ? 'a reference' : 'a single entity');
  const rows = rowsOf(resource, options);
  const selection = isReference
    ? selectReferences(resource)
    : selectEntities(resource, rows, options, shaping);
  const context = isReference ? '$ref' : `${contextOf(resource, selection)}/$entity`;
  const { outputs, print } = selection;
  return {
    rows,
    result: { kind: 'row', outputs },
    versionKey: isReference ? undefined : etagField(resource, shaping)?.name,
    present: (row, printing) => ({ kind: 'json', context, pairs: print(row, printing) }),
  };
}

/** The options that order or cut a collection leave its count as it is (Protocol 11.2.10). */
function countEnding(resource: Resource, options: QueryOptions): Ending {
  checkOptions(options, COLLECTION_OPTIONS, 'a count');
  return {
    rows: rowsOf(resource, options),
    result: COUNT_RESULT,
    present: ({ totalCount }) => ({ kind: 'raw', contentType: 'text/plain', body: String(totalCount) }),
  };
}

function rawContent({ type }: Field, value: unknown): Content {
  if (type.kind === 'binary') {
    return {
      kind: 'raw',
      contentType: 'application/octet-stream',
      body: Buffer.from(String(value), 'base64'),
    };
  }
  return {
    kind: 'raw',
    contentType: type.kind === 'json' ? 'application/json' : TEXT,
    body: rawText(type, value),
  };
}

/** No property's name starts with '#', so the key and the version can be read beside it. */
const PROPERTY = '#property';

function selectProperty(
  { path, member }: PropertyTarget,
  { select }: QueryOptions,
  shaping: Shaping,
): Selection {
  if (member.kind === 'field') {
    const printValue = valuePrinter(member.type, shaping.format);
    const outputs = [typedOutput(PROPERTY, path, member.type)];
    return { outputs, listed: [], print: (row) => `,"value":${printValue(row[PROPERTY])}` };
  }
  const { outputs, listed, print } = selectProperties({ shape: member.shape, path }, select, shaping);
  return {
    outputs: [{ kind: 'object', key: PROPERTY, embedded: path, outputs }],
    listed: select ? listed : [],
    print: (row, printing) => print(row[PROPERTY] as JsonRow, printing),
  };
}

function propertyEnding(target: PropertyTarget, options: QueryOptions, shaping: Shaping): Ending {
  const {
    last: { resource },
    path,
    member,
    isRaw,
  } = target;
  checkOptions(options, member.kind === 'embedded' ? ['select'] : [], `the property '${member.name}'`);
  const selection = selectProperty(target, options, shaping);
  const version = etagField(resource, shaping);
  const outputs = [
    ...selection.outputs,
    ...selectKey(resource).outputs,
    ...(version ? [valueOutput(version.name)] : []),
  ];
  return {
    rows: {},
    result: { kind: 'row', outputs },
    versionKey: version?.name,
    present(row, printing) {
      if (row[PROPERTY] === null) return { kind: 'null' };
      if (isRaw && member.kind === 'field') return rawContent(member, row[PROPERTY]);
      const context = `${entityPath(resource, row)}/${path.join('/')}${selectList(selection)}`;
      return { kind: 'json', context, pairs: selection.print(row, printing) };
    },
  };
}

function endingOf(target: DataTarget, options: QueryOptions, shaping: Shaping): Ending {
  const { resource } = target.last;
  switch (target.kind) {
    case 'collection':
    case 'references':
      return collectionEnding(resource, target.kind === 'references', options, shaping);
    case 'entity':
    case 'reference':
      return entityEnding(resource, target.kind === 'reference', options, shaping);
    case 'count':
      return countEnding(resource, options);
    case 'property':
      return propertyEnding(target, options, shaping);
  }
}

/** Each step of a path is a row that holds the next, so that the whole path is one statement. */
export function nestedRequest(step: Step, narrowed: Rows, result: Result): ReadRequest {
  const { resource, keys, from } = step;
  const rows = { ...narrowed, keys };
  if (!from) return { resource, rows, result, looseNames: true };
  const output = { kind: 'related', key: NEXT_STEP, relation: from.relation.name, rows, result } as const;
  return nestedRequest(from.step, {}, { kind: 'row', outputs: [output] });
}

export function planReading(target: DataTarget, options: QueryOptions, shaping: Shaping): Reading {
  const { rows, result, present, versionKey } = endingOf(target, options, shaping);
  return { request: nestedRequest(target.last, rows, result), present, versionKey };
}
