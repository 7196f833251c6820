// The public API. `npm run snapshots` records it in api/typescript.txt, and a test fails when the two differ.

// Serving
export { createDataApi } from './server/data-api';
export type { DataApi } from './server/data-api';
export type { DataApiOptions, ErrorReport, Logger, PlaygroundTab } from './server/options';
export type { Limits } from './limits';
export { SqliteDriver } from './orm/sqlite-driver';

// Resources and rules
export { resource } from './model/resource-options';
export type { FieldOptions, ResourceDefinition, ResourceOptions, Rule } from './model/resource-options';
export type { Caller, CallerId, Filter } from './model/filter';

// Resolvers and routes
export type { Context, ServerContext } from './operations/context';
export { BoundTo, inputOf, Needs, Prepared } from './operations/decorators';
export type { Row, Selection } from './operations/read-types';
export type { Route, RouteRequest, RouteResponse } from './operations/route';
export type { Input, KeyOf } from './operations/write-types';
export { scalars } from './schema/scalars';

// Errors
export { ApiError, ConfigurationError } from './errors';
export type { ApiErrorOptions, ErrorCode, Issue } from './errors';
