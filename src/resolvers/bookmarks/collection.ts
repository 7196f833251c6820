/** A bookmark as a file holds it. */
export interface Entry {
  readonly url: string;
  readonly title: string;
  readonly description: string | null;
  readonly board: string;
  readonly tags: readonly string[];
  /** Absent if the file gives no date that can be read. */
  readonly createdAt: Date | undefined;
  readonly isRead: boolean;
  readonly isStarred: boolean;
  readonly rating: number | null;
}

/** All that an import or an export carries. */
export interface Collection {
  readonly entries: readonly Entry[];
  /** Boards that no entry is on. */
  readonly emptyBoards: readonly string[];
  /** Tags that no entry has. */
  readonly unusedTags: readonly string[];
}
