import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import { print, type FormattedExecutionResult } from 'graphql';
import { BestMoviesDocument } from './generated/graphql.js';

async function request<Data, Variables>(
  document: TypedDocumentNode<Data, Variables>,
  variables: NoInfer<Variables>,
): Promise<Data> {
  const response = await fetch(process.argv[2] ?? 'http://127.0.0.1:4000/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: print(document), variables }),
  });
  const { data, errors } = (await response.json()) as FormattedExecutionResult<Data>;
  if (errors || !data) throw new Error(errors?.[0]?.message);
  return data;
}

const { movies } = await request(BestMoviesDocument, { top: 3 });
for (const { title, releaseDate, genre } of movies.items) {
  console.log(`${title} (${genre.name}, ${releaseDate.slice(0, 4)})`);
}
