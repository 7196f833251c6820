import { ApolloServer, type ApolloServerPlugin } from '@apollo/server';
import * as disabled from '@apollo/server/plugin/disabled';
import { GraphQLError } from 'graphql';
import type { Core } from '../core';
import { describeError } from '../log';
import { toApiError } from '../../engine/to-api-error';
import type { ServerOptions } from '../options';
import { answeringPlugin, stringifyResult, watched, type ApolloContext } from './answer';
import type { Documents } from './documents';
import { shorten } from './format-error';

/** Apollo Server's name for one of its built-in plugins. */
function builtInName(plugin: object): unknown {
  return (plugin as { __internal_plugin_id__?: unknown }).__internal_plugin_id__;
}

/** They wrap every resolver, load pages from a CDN or report to a service. An app may still pass one itself. */
function builtInsOff(own: readonly object[]): ApolloServerPlugin[] {
  return [
    disabled.ApolloServerPluginCacheControlDisabled(),
    disabled.ApolloServerPluginInlineTraceDisabled(),
    disabled.ApolloServerPluginLandingPageDisabled(),
    disabled.ApolloServerPluginSchemaReportingDisabled(),
    disabled.ApolloServerPluginUsageReportingDisabled(),
  ].filter((off) => !own.some((plugin) => builtInName(plugin) === builtInName(off)));
}

export async function startApollo(
  core: Core,
  documents: Documents,
  { plugins = [] }: ServerOptions,
): Promise<ApolloServer<ApolloContext>> {
  const { engine, schema, logger } = core;
  const warn = (message: unknown): void => {
    logger.warn(
      typeof message === 'string' ? { detail: message } : { error: describeError(message) },
      'Apollo Server',
    );
  };
  const own = plugins as readonly ApolloServerPlugin<ApolloContext>[];
  const server = new ApolloServer<ApolloContext>({
    schema,
    // The app's plugins come first, so that a response cache among them is asked before the database.
    plugins: [...own.map(watched), answeringPlugin(core, documents), ...builtInsOff(own)],
    documentStore: null,
    stringifyResult,
    introspection: true,
    csrfPrevention: true,
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    logger: { debug: () => undefined, info: () => undefined, warn, error: warn },
    // Only what fails outside execution comes here, such as a plugin.
    formatError(formatted, error) {
      const cause = error instanceof GraphQLError ? error.originalError : error;
      if (formatted.extensions?.code !== 'INTERNAL_SERVER_ERROR' || !cause) {
        return { ...formatted, message: shorten(formatted.message) };
      }
      const { message, extensions } = toApiError(engine, cause, null);
      return { message, extensions };
    },
  });
  await server.start();
  return server;
}
