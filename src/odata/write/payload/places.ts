import { ApiError, type ErrorCode } from '../../../errors';
import { refusal, type Path } from '../../../write/issues';

/** Where something stands in a payload: `employees@delta`, `0`, `email`. */
export type Place = readonly string[];

export function refusalAt(place: Place, message: string, code?: ErrorCode): ApiError {
  return refusal([{ path: place, message }], code);
}

/** Leads from the write layer's lists back to the payload: from `employees/connect/0` to `employees@delta/2`. */
export class Places {
  private readonly places = new Map<string, Place>();

  note(path: Path, place: Place): void {
    this.places.set(JSON.stringify(path), place);
  }

  inPayloadTerms(error: unknown): unknown {
    if (!(error instanceof ApiError) || !error.extensions.issues) return error;
    const issues = error.extensions.issues.map(({ path, message }) => ({
      path: this.placeOf(path),
      message,
    }));
    return new ApiError(error.code, error.message, { issues, status: error.status, cause: error });
  }

  private placeOf(path: Path): Path {
    for (let length = path.length; length > 0; length--) {
      const place = this.places.get(JSON.stringify(path.slice(0, length)));
      if (place) return [...place, ...path.slice(length)];
    }
    // A list that the URL has called for, whose name stands before an index.
    return path.filter((_, index) => index === 0 || typeof path[index + 1] !== 'number');
  }
}
