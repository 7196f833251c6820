import { type ReactNode, useRef } from 'react';
import { messageOf } from '../api/client';
import { mutate, query, upload } from '../api/requests';
import { type Choice, type Draft, idOf, orNull } from '../form/draft';
import { FileField, TextArea, TextField } from '../form/fields';
import { FormDialog } from '../form/form-dialog';
import { PickerField } from '../form/picker';
import { checkSize, fieldError } from '../form/problems';
import {
  AddMovieDocument,
  MovieDocument,
  type MovieFragment,
  UpdateMovieDocument,
} from '../generated/graphql';
import { navigate } from '../location';
import { AddButton } from '../ui/dialog-host';
import { suggestGenres } from './choices';

const IMAGE_MEGABYTES = 5;

type TextName =
  'title' | 'description' | 'director' | 'writer' | 'producer' | 'releaseDate' | 'rating' | 'trailerUrl';
type Values = Record<TextName | 'numberOfStocks', string> & { genre: Choice | null; image: File | null };

function draftOf(movie: MovieFragment | undefined): Draft<Values> {
  const {
    title = '',
    description = '',
    director = '',
    writer = '',
    producer = '',
    releaseDate = '',
  } = movie ?? {};
  const values = {
    ...{ title, description, director, writer, producer, releaseDate },
    rating: movie?.rating.toString() ?? '',
    trailerUrl: movie?.trailerUrl ?? '',
    genre: movie ? { id: movie.genre.id, label: movie.genre.name } : null,
    numberOfStocks: '1',
    image: null,
  };
  return { values, version: movie?.version };
}

export function MovieDialog({ movie }: { movie?: MovieFragment }): ReactNode {
  // A movie and its image are two requests. If only the second fails, saving again must not add another movie.
  const saved = useRef<{ id: number; version: number }>(undefined);

  async function save(
    { image, genre, numberOfStocks, ...text }: Values,
    base: Draft<Values>,
  ): Promise<string> {
    checkSize('image', image, IMAGE_MEGABYTES);
    const input = {
      ...text,
      rating: Number(text.rating),
      trailerUrl: orNull(text.trailerUrl),
      genreId: idOf(genre),
    };
    const id = movie?.id ?? saved.current?.id;
    const ifVersion = Math.max(base.version ?? 0, saved.current?.version ?? 0);
    saved.current = id
      ? (await mutate(UpdateMovieDocument, { id, input, ifVersion })).updateMovie
      : (await mutate(AddMovieDocument, { input, numberOfStocks: Number(numberOfStocks) })).addMovie;
    const path = `movies/${saved.current.id}`;
    if (image) {
      await upload('PUT', `${path}/image`, image).catch((error: unknown) => {
        throw fieldError('image', `The movie is saved, but not this image. ${messageOf(error)}`);
      });
    }
    if (!movie) navigate(`/${path}`);
    return `Saved ${text.title}.`;
  }

  return (
    <FormDialog
      title={movie ? 'Edit movie' : 'Add movie'}
      initial={draftOf(movie)}
      save={save}
      reload={
        movie &&
        (() => query(MovieDocument, { id: movie.id }).then((data) => data.movie && draftOf(data.movie)))
      }
    >
      {({ field }) => (
        <>
          <TextField label="Title" required wide {...field('title')} />
          <TextArea label="Description" required {...field('description')} />
          <PickerField label="Genre" required suggest={suggestGenres} {...field('genre')} />
          <TextField label="Director" required {...field('director')} />
          <TextField label="Writer" required {...field('writer')} />
          <TextField label="Producer" required {...field('producer')} />
          <TextField label="Release date" type="date" required {...field('releaseDate')} />
          <TextField
            label="Rating, 0 to 5"
            type="number"
            required
            input={{ min: 0, max: 5 }}
            {...field('rating')}
          />
          <TextField
            label="Trailer on YouTube"
            type="url"
            wide={movie !== undefined}
            {...field('trailerUrl')}
          />
          {!movie && (
            <TextField
              label="Copies"
              type="number"
              required
              input={{ min: 0, max: 1000, readOnly: saved.current !== undefined }}
              {...field('numberOfStocks')}
            />
          )}
          <FileField
            label="Cover image"
            hint={`PNG, JPEG or WebP, up to ${IMAGE_MEGABYTES} MB.`}
            accept="image/png,image/jpeg,image/webp"
            {...field('image')}
          />
        </>
      )}
    </FormDialog>
  );
}

export function AddMovieButton(): ReactNode {
  return <AddButton dialog={<MovieDialog />}>Add movie</AddButton>;
}
