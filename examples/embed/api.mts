import { BoundTo, resource, type Caller, type Context } from 'querylane';
import { Arg, Authorized, Ctx, Int, Mutation, Resolver } from 'type-graphql';
import { Project, Task } from './entities.mjs';

const mine = (user: Caller | null) => user !== null && { ownerId: { eq: user.id } };
const inMine = (user: Caller | null) => user !== null && { project: { ownerId: { eq: user.id } } };

export const resources = [
  resource(Project, {
    access: { read: mine, write: mine },
    fields: { ownerId: { write: false, default: (user) => user?.id } },
  }),
  resource(Task, { access: { read: inMine, write: inMine } }),
];

@Resolver()
export class TaskResolver {
  @Authorized()
  @BoundTo(() => Task, 'id')
  @Mutation(() => Task)
  finishTask(@Arg('id', () => Int) id: number, @Arg('at') at: Date, @Ctx() context: Context) {
    return context.update(Task, { id }, { doneAt: at });
  }
}
