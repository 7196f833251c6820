import type { ReactNode } from 'react';
import { mutate } from '../api/requests';
import { useQuery } from '../api/use-query';
import { AddCopyDocument, CopiesDocument, DeleteCopyDocument } from '../generated/graphql';
import { ShowQuery } from '../list/show-query';
import { ActionButton } from '../ui/action-button';
import { Section } from '../ui/page';
import { DeleteButton } from '../ui/record-buttons';
import { Empty, Loaded } from '../ui/states';
import { copyCode } from './choices';

export function Copies({ movieId }: { movieId: number }): ReactNode {
  const add = (
    <ActionButton action={() => mutate(AddCopyDocument, { movieId })} success="Added a copy.">
      Add copy
    </ActionButton>
  );
  return (
    <Section title="Copies" actions={add}>
      <Loaded state={useQuery(CopiesDocument, { movieId })}>
        {({ stocks: { items } }) =>
          items.length === 0 ? (
            <Empty>No copies yet. Add one so that the movie can be rented.</Empty>
          ) : (
            <ul className="copies">
              {items.map((copy) => (
                <li key={copy.id}>
                  <code title={copy.uniqueKey}>{copyCode(copy)}</code>
                  <span className={copy.isAvailable ? 'badge good' : 'badge'}>
                    {copy.isAvailable ? 'On the shelf' : 'Out'}
                  </span>
                  {copy.rentals.totalCount === 0 && (
                    <DeleteButton
                      name={`copy ${copyCode(copy)}`}
                      remove={() => mutate(DeleteCopyDocument, { id: copy.id, ifVersion: copy.version })}
                    />
                  )}
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <ShowQuery operation={CopiesDocument} variables={{ movieId }} />
    </Section>
  );
}
