import type { ReactNode } from 'react';
import type { MovieCardFragment } from '../generated/graphql';
import { ExternalLink, Link } from '../ui/link';
import { Cover } from './cover';

const MOST_STARS = 5;

function TrailerLink({ movie: { title, trailerUrl } }: { movie: MovieCardFragment }): ReactNode {
  if (!trailerUrl) return null;
  return (
    <ExternalLink className="trailer" url={trailerUrl} aria-label={`Trailer of ${title}`}>
      Trailer
    </ExternalLink>
  );
}

/** A movie's rating, availability and trailer. */
export function MovieStatus({ movie }: { movie: MovieCardFragment }): ReactNode {
  const { rating, isAvailable } = movie;
  return (
    <p className="movie-status">
      <span className="stars" role="img" aria-label={`Rated ${rating} of ${MOST_STARS}`}>
        {'★'.repeat(rating).padEnd(MOST_STARS, '☆')}
      </span>
      <span className={isAvailable ? 'badge good' : 'badge'}>
        {isAvailable ? 'Available' : 'Unavailable'}
      </span>
      <TrailerLink movie={movie} />
    </p>
  );
}

export function MovieCards({ movies }: { movies: readonly MovieCardFragment[] }): ReactNode {
  return (
    <ul className="movies">
      {movies.map((movie) => (
        <li key={movie.id} data-row tabIndex={-1}>
          <Link to={`/movies/${movie.id}`}>
            <Cover movie={movie} />
            <strong>{movie.title}</strong>
          </Link>
          <p className="muted">
            {movie.releaseDate.slice(0, 4)} · {movie.genre.name}
          </p>
          <MovieStatus movie={movie} />
        </li>
      ))}
    </ul>
  );
}
