import { ConfigurationError } from '../errors';
import { DEFAULT_LIMITS, type Limits } from '../limits';
import { didYouMean } from '../query/suggest';
import type { DataApiOptions } from './options';

type Check = readonly [expected: string, test: (value: unknown) => boolean];

const isFunction = (value: unknown): boolean => typeof value === 'function';
const isText = (value: unknown): value is string => typeof value === 'string' && value !== '';
const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 1;
const listOf = (test: (item: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(test);

function webUrl(value: unknown): URL | undefined {
  return isText(value) && /^https?:\/\//.test(value) && URL.canParse(value) ? new URL(value) : undefined;
}

function isPublicUrl(value: unknown): boolean {
  const url = webUrl(value);
  return url !== undefined && url.href === url.origin + url.pathname;
}

function isRoute(route: unknown): boolean {
  return (
    isObject(route) &&
    ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'].includes(route.method as string) &&
    isText(route.path) &&
    route.path.startsWith('/') &&
    (typeof route.access === 'boolean' || isFunction(route.access)) &&
    (route.bodyBytes === undefined || isCount(route.bodyBytes)) &&
    isFunction(route.handle)
  );
}

const BOOLEAN: Check = ['true or false', (value) => typeof value === 'boolean'];
const FUNCTION: Check = ['a function', isFunction];
const areTabs = listOf((tab) => isObject(tab) && isText(tab.query));

const CHECKS: Readonly<Record<keyof DataApiOptions, Check>> = {
  orm: ['a MikroORM instance: await MikroORM.init(…)', (orm) => isObject(orm) && isObject(orm.em)],
  resources: ['a list of resource(Entity, { access })', (list) => Array.isArray(list) && list.length > 0],
  resolvers: ['a list of TypeGraphQL resolver classes', listOf(isFunction)],
  container: [
    'an object with a `get` method, or a function that gives one',
    (value) => isFunction(value) || (isObject(value) && isFunction(value.get)),
  ],
  routes: ["a list of { method, path, access, handle }, each path starting with '/'", listOf(isRoute)],
  authenticate: FUNCTION,
  onError: FUNCTION,
  limits: ['an object, such as { maxTop: 500 }', isObject],
  explain: BOOLEAN,
  triggerMessages: BOOLEAN,
  plugins: ['a list of Apollo Server plugins', listOf(isObject)],
  playground: [
    'true, false or { tabs: [{ query }] }',
    (value) => typeof value === 'boolean' || (isObject(value) && areTabs(value.tabs)),
  ],
  logger: [
    'an object with the methods info, warn and error',
    (logger) => isObject(logger) && [logger.info, logger.warn, logger.error].every(isFunction),
  ],
  metrics: BOOLEAN,
  cors: [
    "a list of origins, such as https://app.example.com with no path, or '*'",
    listOf((origin) => origin === '*' || (isText(origin) && /^[a-z][\w+.-]*:\/\/[^/*\sA-Z]+$/.test(origin))),
  ],
  basePath: ['a path such as /api', (path) => isText(path) && /^\/[^?#\s]*$/.test(path)],
  publicUrl: ['an http or https URL with no query and no credentials', isPublicUrl],
  trustedProxies: ['a list of IP addresses or ranges', listOf(isText)],
  allowedHosts: [
    "a list of host names with no port, or '*'",
    listOf((host) => isText(host) && /^(\*|[\w.-]+|\[[\da-f:]+\])$/i.test(host)),
  ],
  compression: BOOLEAN,
  readReplicas: ['a list of postgres:// URLs', listOf(isText)],
  preparedStatements: BOOLEAN,
  poolSize: ['a whole number from 1', isCount],
};

function refuseUnknown(what: string, given: object, known: object): void {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(known, name));
  if (unknown !== undefined) {
    throw new ConfigurationError(`Unknown ${what} '${unknown}'.${didYouMean(unknown, Object.keys(known))}`);
  }
}

/** Refuses what the compiler would have: in JavaScript, a misspelt safeguard would guard nothing. */
export function checkOptions(options: unknown, required: readonly (keyof DataApiOptions)[]): void {
  if (!isObject(options)) throw new ConfigurationError('The options must be an object: { orm, resources }.');
  refuseUnknown('option', options, CHECKS);
  for (const [name, [expected, test]] of Object.entries(CHECKS)) {
    const isOptional = !(required as readonly string[]).includes(name);
    if (!(options[name] === undefined && isOptional) && !test(options[name])) {
      throw new ConfigurationError(`The option '${name}' must be ${expected}.`);
    }
  }
}

/** The default limits, with the given ones in their place. */
export function resolveLimits(given: Partial<Limits> = {}): Limits {
  refuseUnknown('limit', given, DEFAULT_LIMITS);
  const defaultTop = Math.min(DEFAULT_LIMITS.defaultTop, given.maxTop ?? Infinity);
  const requestWriteRows = Math.max(DEFAULT_LIMITS.requestWriteRows, given.writeRows ?? 0);
  const limits = { ...DEFAULT_LIMITS, defaultTop, requestWriteRows };
  for (const [name, value] of Object.entries(given) as [keyof Limits, unknown][]) {
    if (value === undefined) continue;
    if (!isCount(value)) throw new ConfigurationError(`The limit '${name}' must be a whole number from 1.`);
    limits[name] = value as number;
  }
  if (limits.defaultTop > limits.maxTop) {
    throw new ConfigurationError(
      `The limit 'defaultTop' cannot be above 'maxTop', which is ${limits.maxTop}.`,
    );
  }
  return limits;
}
