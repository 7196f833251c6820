import { badInput } from '../../errors';
import type { Key, Resource } from '../../model/model';
import type { ComplexType, Typed, ValueType } from '../../operations/operation';
import { toInput } from '../../query/input';
import { findByName } from '../../query/members';
import { type Call, jsonResponse } from '../call';
import { entityPath, typeNameOf } from '../edm';
import { notImplemented } from '../http/error-response';
import { noContent, type ODataResponse } from '../http/exchange';
import type { JsonFormat } from '../http/negotiation';
import { countPair } from '../read/collection';
import { selectEntities } from '../read/entities';
import { contextOf } from '../read/plan';
import { valuePrinter } from '../read/print-value';
import { priceAndPrepare, printingOf, runPriced, shapingOf } from '../read/read';
import { mayRead, readBack } from '../read/read-back';
import { checkOptions, rowsOf, SHAPING_OPTIONS } from '../read/rows';
import { combine, selectKey } from '../read/selection';
import { braced, type JsonRow } from '../read/shaping';
import { NO_OPTIONS, type QueryOptions } from '../url/syntax';

interface Entities {
  readonly context: string;
  /** The JSON of each entity that the caller can see, by its path, in the order of `$orderby`. */
  readonly printed: ReadonlyMap<string, string>;
}

/** Presents what an operation returned. Its entities are only keys, which are read under the caller's rules. */
export class ResultPrinter {
  constructor(
    private readonly call: Call,
    private readonly format: JsonFormat,
  ) {}

  async respond({ type }: Typed, value: unknown): Promise<ODataResponse> {
    const { call, format } = this;
    const { options } = call.url;
    if (type.kind === 'list' && type.item.type.kind === 'entity') {
      return this.entityList(type.item.type.resource, (value ?? []) as (Key | null)[]);
    }
    const item = type.kind === 'list' ? type.item.type : type;
    if (
      type.kind === 'list' &&
      [...options.written.value.keys()].some((name) => !['select', 'expand', 'format'].includes(name))
    ) {
      throw notImplemented('Querying a list of values that are not entities');
    }
    checkOptions(
      options,
      item.kind === 'entity' ? SHAPING_OPTIONS : item.kind === 'complex' ? ['select', 'expand'] : [],
      'this result',
    );
    if (value == null && type.kind !== 'list') return noContent();
    if (type.kind === 'entity') return readBack(call, type.resource, value as Key);
    const [json = ''] = await this.printAll(type, [value], options);
    return jsonResponse(
      call,
      format,
      typeNameOf(type),
      type.kind === 'complex' ? json.slice(1, -1).replace(/^(?=.)/, ',') : `,"value":${json}`,
    );
  }

  /** The operation's own order stands, unless `$orderby` replaces it. All its rows come in one page. */
  private async entityList(resource: Resource, given: readonly (Key | null)[]): Promise<ODataResponse> {
    const { options } = this.call.url;
    if (options.apply ?? options.skiptoken)
      throw notImplemented("$apply or $skiptoken on an operation's result");
    const keys = given.filter((key) => key !== null);
    const { context, printed } = await this.entities(resource, keys, options);
    const all = options.orderby
      ? [...printed.values()]
      : keys.flatMap((key) => printed.get(entityPath(resource, key)) ?? []);
    const page = all
      .slice(toInput(options.skip ?? 0).value)
      .slice(0, toInput(options.top ?? all.length).value);
    const count = options.count ? countPair('', all.length, this.format.numbersAsStrings) : '';
    return jsonResponse(this.call, this.format, context, `${count},"value":[${page.join()}]`);
  }

  private async entities(resource: Resource, keys: readonly Key[], options: QueryOptions): Promise<Entities> {
    const printing = printingOf(this.call);
    const shaping = shapingOf(this.call, this.format, printing);
    const rows = rowsOf(resource, options);
    const selection = combine([selectEntities(resource, rows, options, shaping), selectKey(resource)]);
    const result = { kind: 'list', outputs: selection.outputs } as const;
    const request = { resource, rows: { ...rows, keys, top: keys.length }, result, looseNames: true };
    const found = mayRead(this.call, resource)
      ? ((await runPriced(this.call, priceAndPrepare(this.call, request, shaping), printing)) as JsonRow[])
      : [];
    return {
      context: contextOf(resource, selection),
      printed: new Map(
        found.map((row) => [entityPath(resource, row), braced(selection.print(row, printing))]),
      ),
    };
  }

  /** Prints many values of one type together, so that the entities at each place in it take one statement. */
  private async printAll(
    type: ValueType,
    values: readonly unknown[],
    options: QueryOptions,
  ): Promise<string[]> {
    const present = values.filter((value) => value != null);
    const absent = type.kind === 'list' ? '[]' : 'null';
    const printed = present.length === 0 ? [] : await this.printPresent(type, present, options);
    let next = 0;
    return values.map((value) => (value == null ? absent : (printed[next++] ?? absent)));
  }

  private async printPresent(
    type: ValueType,
    values: readonly unknown[],
    options: QueryOptions,
  ): Promise<string[]> {
    switch (type.kind) {
      case 'scalar':
        return values.map(valuePrinter(type.type, this.format));
      case 'entity': {
        checkOptions(options, SHAPING_OPTIONS, 'an entity inside a result');
        const keys = values as Key[];
        const { printed } = await this.entities(type.resource, keys, options);
        return keys.map((key) => printed.get(entityPath(type.resource, key)) ?? 'null');
      }
      case 'list': {
        const lists = values as unknown[][];
        const items = await this.printAll(type.item.type, lists.flat(), options);
        const isKept = (item: string): boolean => item !== 'null' || type.item.type.kind !== 'entity';
        let end = 0;
        return lists.map(
          ({ length }) =>
            `[${items
              .slice(end, (end += length))
              .filter(isKept)
              .join()}]`,
        );
      }
      case 'complex':
        return this.printObjects(type, values as JsonRow[], options);
    }
  }

  /** A complex result has no URL to read it again at, so its entities are expanded unless `$select` omits them. */
  private async printObjects(
    type: ComplexType,
    objects: readonly JsonRow[],
    options: QueryOptions,
  ): Promise<string[]> {
    const slots = new Map(type.properties.map((slot) => [slot.name, slot]));
    const namesOf = (written: string): string[] => {
      if (written === '*') return [...slots.keys()];
      const slot = findByName(slots, written, true);
      if (!slot) throw badInput(`Unknown property '${written}' of ${type.name}.`);
      return [slot.name];
    };
    const { select = [{ path: ['*'] }], expand = [] } = options;
    if (
      select.some((item) => item.path.length > 1 || item.select) ||
      expand.some(({ form }) => form !== 'entities')
    ) {
      throw notImplemented("A path in $select or $expand on an operation's result");
    }
    const expanded = new Map(
      expand.flatMap((item) => namesOf(item.name).map((name) => [name, item.options])),
    );
    const wanted = new Set([...select.flatMap(({ path }) => namesOf(path.join())), ...expanded.keys()]);
    const pairs = objects.map(() => '');
    for (const { name, type: inner } of type.properties.filter((slot) => wanted.has(slot.name))) {
      const printed = await this.printAll(
        inner,
        objects.map((object) => object[name]),
        expanded.get(name) ?? NO_OPTIONS,
      );
      for (const [index, json] of printed.entries()) pairs[index] = `${pairs[index] ?? ''},"${name}":${json}`;
    }
    return pairs.map(braced);
  }
}
