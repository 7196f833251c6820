import { Collection, Entity, ManyToOne, OneToMany, PrimaryKey, Property, type Rel } from '@mikro-orm/core';
import { Length } from 'class-validator';

@Entity()
export class Project {
  @PrimaryKey()
  id!: number;

  @Property()
  ownerId!: string;

  @Length(1, 80)
  @Property()
  name!: string;

  @OneToMany(() => Task, (task) => task.project)
  tasks = new Collection<Task>(this);
}

@Entity()
export class Task {
  @PrimaryKey()
  id!: number;

  @Property()
  title!: string;

  @Property({ type: 'datetime', nullable: true })
  doneAt?: Date | null;

  @ManyToOne(() => Project)
  project!: Rel<Project>;
}
