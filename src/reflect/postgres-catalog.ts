import { stringifyExact } from '../http/exact-json';
import { enforcedStorage, typeOfColumn } from '../model/column-type';
import { enumType } from '../model/enum-type';
import { pascalCase } from '../model/names';
import type { EnumType } from '../model/scalar-type';
import type { Orm } from '../orm/open';
import type { Catalog, CatalogColumn, CatalogTable, ChooseTables, ForeignKey, Skipped } from './catalog';

const label = (table: string): string =>
  `(SELECT CASE WHEN nspname = 'public' THEN '' ELSE nspname || '.' END || relname
    FROM pg_class, pg_namespace n WHERE pg_class.oid = ${table} AND n.oid = relnamespace)`;

const columnNames = (table: string, numbers: string): string =>
  `(SELECT json_agg(attname ORDER BY position) FROM unnest(${numbers}) WITH ORDINALITY AS listed (number, position)
    JOIN pg_attribute ON attrelid = ${table} AND attnum = number)`;

/** Tables with a BEFORE INSERT trigger for each row (the bits 1, 2 and 4), on themselves or on a partition. */
const FILLED = `SELECT coalesce(pg_partition_root(tgrelid)::oid, tgrelid) FROM pg_trigger WHERE tgtype & 7 = 7 AND tgenabled <> 'D'`;

/** A partition is read through its parent, and an extension's tables are the extension's own business. */
const TABLES = `
  SELECT c.oid::text AS id, nspname AS schema, relname AS name, ${label('c.oid')} AS label,
    relkind NOT IN ('r', 'p') AS "isView", relispopulated AS "isPopulated", obj_description(c.oid, 'pg_class') AS comment,
    has_schema_privilege(s.oid, 'USAGE') AS "mayUse", has_any_column_privilege(c.oid, 'INSERT') AS "mayCreate",
    has_any_column_privilege(c.oid, 'UPDATE') AS "mayUpdate", has_table_privilege(c.oid, 'DELETE') AS "mayDelete",
    EXISTS (SELECT FROM pg_rewrite WHERE ev_class = c.oid AND ev_type <> '1' AND is_instead AND ev_enabled <> 'D') AS "isRewritten",
    c.oid IN (${FILLED}) AS "fillsColumns"
  FROM pg_class c JOIN pg_namespace s ON s.oid = relnamespace
  WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT relispartition AND nspname !~ '^(pg_|information_schema$)'
    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = c.oid AND deptype = 'e')
  ORDER BY nspname, relname`;

/** `base` follows each domain down to the type that it is made of. */
const COLUMNS = `
  WITH RECURSIVE base (id, type, modifier, is_required, has_default) AS (
    SELECT oid, oid, -1, false, false FROM pg_type WHERE typtype <> 'd'
    UNION ALL
    SELECT oid, type, greatest(modifier, typtypmod), is_required OR typnotnull, has_default OR typdefault IS NOT NULL
    FROM pg_type JOIN base ON id = typbasetype
  )
  SELECT attrelid::text AS owner, attname AS name, format_type(type, greatest(modifier, atttypmod)) AS declared,
    typnamespace = 'pg_catalog'::regnamespace OR typcategory = 'A' AS "isBuiltIn", typname AS "typeName",
    NOT (attnotnull OR (is_required AND relkind IN ('r', 'p'))) AS nullable,
    CASE WHEN attgenerated <> '' THEN 'always'
      WHEN attidentity <> '' OR pg_get_expr(adbin, adrelid) LIKE 'nextval(%' THEN
        CASE WHEN attidentity = 'a' THEN 'always' ELSE 'counter' END
      WHEN atthasdef OR has_default THEN 'default' END AS generation,
    (SELECT json_agg(enumlabel ORDER BY enumsortorder) FROM pg_enum WHERE enumtypid = type) AS labels,
    col_description(attrelid, attnum) AS comment, has_column_privilege(attrelid, attnum, 'SELECT') AS "mayRead",
    has_column_privilege(attrelid, attnum, 'INSERT') AS "mayCreate", has_column_privilege(attrelid, attnum, 'UPDATE') AS "mayUpdate"
  FROM pg_attribute JOIN base ON id = atttypid JOIN pg_type t ON t.oid = type JOIN pg_class c ON c.oid = attrelid
    LEFT JOIN pg_attrdef ON adrelid = attrelid AND adnum = attnum
  WHERE attnum > 0 AND NOT attisdropped AND attrelid::text IN (SELECT id FROM (${TABLES}) tables)
  ORDER BY attnum`;

const UNIQUES = `
  SELECT indrelid::text AS owner, ${columnNames('indrelid', '(indkey::int2[])[0:indnkeyatts - 1]')} AS columns
  FROM pg_index WHERE indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL
  ORDER BY indisprimary DESC, indexrelid::regclass::text`;

/** Older schemas declare a foreign key on each partition, and not on the parent. */
const FOREIGN_KEYS = `
  SELECT coalesce(pg_partition_root(conrelid)::oid, conrelid)::text AS owner, ${columnNames('conrelid', 'conkey')} AS columns,
    ${label('confrelid')} AS target, ${columnNames('confrelid', 'confkey')} AS "targetColumns",
    convalidated AND NOT source.relispartition AND NOT row_security_active(confrelid)
      AND NOT (source.relkind = 'r' AND source.relhassubclass) AS "isEnforced",
    CASE WHEN source.relispartition OR row_security_active(confrelid) THEN NULL
      WHEN condeferred THEN 'at commit' ELSE 'at once' END AS checked
  FROM pg_constraint JOIN pg_class source ON source.oid = conrelid
  WHERE contype = 'f' AND conparentid = 0 ORDER BY conname`;

interface TableRow extends Record<
  | 'isView'
  | 'isPopulated'
  | 'mayUse'
  | 'mayCreate'
  | 'mayUpdate'
  | 'mayDelete'
  | 'isRewritten'
  | 'fillsColumns',
  boolean
> {
  readonly id: string;
  readonly schema: string;
  readonly name: string;
  readonly label: string;
  readonly comment: string | null;
}

interface ColumnRow extends Record<
  'isBuiltIn' | 'nullable' | 'mayRead' | 'mayCreate' | 'mayUpdate',
  boolean
> {
  readonly name: string;
  readonly declared: string;
  readonly typeName: string;
  readonly generation: CatalogColumn['generation'] | null;
  readonly labels: string[] | null;
  readonly comment: string | null;
}

/** Reads the tables and views of every schema, as far as the connected role may see them or, with `write`, write them. */
export function readPostgresCatalog(orm: Orm, choose: ChooseTables, write: boolean): Promise<Catalog> {
  return orm.em.fork().transactional(async (em) => {
    // The planner expects far too many rows from catalogs, and would spend seconds compiling the queries.
    await em.execute('SET TRANSACTION READ ONLY; SET LOCAL jit = off');
    return readCatalog((sql) => em.execute(sql), choose, write);
  });
}

async function readCatalog(
  all: <Row extends object>(sql: string) => Promise<Row[]>,
  choose: ChooseTables,
  write: boolean,
): Promise<Catalog> {
  const byTable = async <Row>(sql: string): Promise<(table: TableRow) => Row[]> => {
    const groups = new Map<string, Row[]>();
    for (const row of await all<Row & { owner: string }>(sql))
      groups.set(row.owner, [...(groups.get(row.owner) ?? []), row]);
    return ({ id }) => groups.get(id) ?? [];
  };
  const chosen = choose(await all<TableRow>(TABLES));
  const columnsOf = await byTable<ColumnRow>(COLUMNS);
  const uniquesOf = await byTable<{ columns: string[] }>(UNIQUES);
  const foreignKeysOf = await byTable<ForeignKey>(FOREIGN_KEYS);

  const enums = new Map<string, EnumType>();
  const skipped: Skipped[] = [];
  const tables = chosen.flatMap((row): CatalogTable[] => {
    const readable = columnsOf(row).filter(({ mayRead }) => mayRead && row.mayUse);
    const isBlind = write && readable.length === 0 && row.mayUse && row.mayCreate && !row.isView;
    const isServed = (column: ColumnRow): boolean =>
      column.mayRead || (write && !row.isView && (column.mayCreate || (column.mayUpdate && !isBlind)));
    const served = readable.length > 0 || isBlind ? columnsOf(row).filter(isServed) : [];
    const reason = obstacleTo(row, columnsOf(row).length, served.length);
    if (reason !== undefined) {
      skipped.push({ name: row.label, reason });
      return [];
    }
    if (isBlind) skipped.push({ name: `reads of ${row.label}`, reason: NO_PRIVILEGE });
    for (const column of columnsOf(row).filter(({ mayRead }) => !mayRead && !isBlind)) {
      skipped.push({
        name: `${isServed(column) ? 'reads of ' : ''}${row.label}.${column.name}`,
        reason: NO_PRIVILEGE,
      });
    }
    const refusal = (isAllowed: boolean): string | undefined => (isAllowed ? undefined : NO_PRIVILEGE);
    return [
      {
        schema: row.schema,
        name: row.name,
        label: row.label,
        isView: row.isView,
        comment: row.comment ?? undefined,
        columns: served.map((column) => ({
          ...toColumn(column, enums),
          isWriteOnly: !column.mayRead && !isBlind,
        })),
        isBlind,
        isRewritten: row.isRewritten,
        fillsColumns: row.fillsColumns,
        uniques: uniquesOf(row).map(({ columns }) => columns),
        foreignKeys: foreignKeysOf(row),
        refusals: {
          create: refusal(row.mayCreate),
          update: refusal(row.mayUpdate && !isBlind),
          delete: refusal(row.mayDelete && !isBlind),
        },
      },
    ];
  });
  return { tables, skipped };
}

const NO_PRIVILEGE = 'the database user lacks the privilege';

function obstacleTo({ isPopulated }: TableRow, columns: number, readable: number): string | undefined {
  if (!isPopulated) return 'the materialized view has never been refreshed';
  if (columns === 0) return 'it has no columns';
  return readable === 0 ? NO_PRIVILEGE : undefined;
}

/** Any type that is not known is served in its text form. Columns of one enum share its type in `enums`. */
function toColumn(row: ColumnRow, enums: Map<string, EnumType>): CatalogColumn {
  const { name, declared, labels, nullable } = row;
  const column = {
    name,
    ...(row.generation && { defaultSql: 'DEFAULT' }),
    ...(declared.endsWith('[]') && { encode: arrayLiteral }),
    grants: [
      ...(row.mayCreate ? (['create'] as const) : []),
      ...(row.mayUpdate ? (['update'] as const) : []),
    ],
    nullable,
    generation: row.generation ?? undefined,
    comment: row.comment ?? undefined,
  };
  if (labels) {
    const type = enums.get(declared) ?? enumType(pascalCase(row.typeName), labels);
    enums.set(declared, type);
    return { ...column, type: { kind: 'enum', enum: type }, storage: 'mixed' };
  }
  const type = row.isBuiltIn ? typeOfColumn(declared) : undefined;
  return type
    ? { ...column, type, storage: enforcedStorage(type.kind, declared) }
    : { ...column, type: { kind: 'string' }, storage: 'mixed' };
}

/** Text is taken to be a literal already. */
function arrayLiteral(value: unknown): string {
  if (typeof value === 'string') return value;
  if (!Array.isArray(value)) throw new TypeError('The value of an array column must be a list.');
  const items = value.map((item: unknown) => {
    if (item === null) return 'NULL';
    if (Array.isArray(item)) return arrayLiteral(item);
    return `"${(typeof item === 'string' ? item : stringifyExact(item)).replace(/["\\]/g, '\\$&')}"`;
  });
  return `{${items.join()}}`;
}
