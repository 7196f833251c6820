import { Genre } from '../src/entities/rentals/genre';
import { Movie } from '../src/entities/rentals/movie';
import { dayIn } from './calendar';
import { list, randomName } from './people';
import { cycle, Random } from './random';
import { numbered, type Table, table } from './table';

/** Invented movies by genre, as `title | what it is about`. */
const CATALOGUE: Readonly<Record<string, readonly string[]>> = {
  Action: [
    'Last Ferry to Kessock | A deckhand has forty minutes to retake a hijacked car ferry before it reaches open water.',
    'Redline Courier | A motorcycle messenger learns that the parcel every gang in town is chasing holds a donor heart.',
    'The Ninth Floor | Cut off by a blackout, a fire inspector fights her way up a tower held by thieves.',
    'Salt Road | Two rival truckers must drive one load of explosives across a desert in a single night.',
    'Dead Reckoner | A grounded rescue pilot borrows a museum plane to reach a sinking oil rig.',
    "Winter's Convoy | Snowplough drivers escort a witness over a mountain pass that someone wants closed.",
    'Breakwater Nine | A harbour diver finds a vault on the sea bed, and its owners find her.',
  ],
  Comedy: [
    '50% Off | The staff of a doomed furniture shop keep its closing-down sale going for eleven years.',
    "Who's Minding the Llama? | Three siblings inherit a farm on condition that its worst-tempered resident wins a prize.",
    'The Substitute Mayor | A wedding impersonator is sworn in by mistake and turns out to be good at the job.',
    'Café Olé | A Parisian waiter and a Sevillian cook are sold the same lease, and neither will leave.',
    'Reply All | One careless email gives a timid accountant the most honest week of his life.',
    'Second Fiddle | An orchestra goes on tour without noticing that it has left the conductor at the airport.',
    'My Landlord, the Duke | A penniless aristocrat lets his castle by the room and has to join the cleaning rota.',
    'Table for Thirteen | Two families book the same holiday house and are too polite to mention it.',
  ],
  Drama: [
    'The Orchard Year | A surgeon comes home to sell the family farm and stays for one last harvest.',
    'Letters to Émile | A retired postman sets out to deliver a sack of mail that was lost in 1974.',
    'Low Tide | When the cannery closes, a mother and daughter disagree about what is worth saving.',
    'A Quiet Trade | A piano tuner who is losing his hearing takes on an apprentice and does not tell her why.',
    'Night Shift at the Regent | Over one winter, the porters of a fading hotel shelter a family in the empty rooms.',
    'The Interpreter of Ward Six | A boy translates for his grandfather in hospital and starts to soften the news.',
    'Paper Boats | Childhood friends meet at the reservoir that covers the village where they grew up.',
    "O'Hara's Field | A town must choose between a factory and the pitch where it last won anything.",
    'What the River Kept | A drought uncovers a car, and with it a story that two brothers agreed on long ago.',
  ],
  'Science Fiction': [
    'The Long Relay | The keeper of a deep-space signal station receives a message in her own voice.',
    'Orbit of Glass | Window cleaners on a space habitat spot a crack that the owners already know about.',
    'Tuesday, Again | A city sells its spare days to the rich, until a clerk notices that a year is missing.',
    'Seed Vault 12 | A maintenance robot wakes after nine centuries and decides to start a garden.',
    'The Europa Lease | Ice miners find that their contract has a clause about whatever lives below.',
    'Half-Light | On a planet with no night, a child is born who can dream.',
  ],
  Thriller: [
    'The Lighthouse Ledger | An auditor on a remote island finds wages still being paid to six drowned men.',
    'Cold Open | A radio host realises that her caller is describing the street outside the studio.',
    'Exit Interview | On his last day, an intelligence archivist is asked about a file he never opened.',
    'The Zürich Sleeper | Eight passengers board the night train, and nine get off.',
    'Blind Copy | A proofreader spots the same misprint in three obituaries, all published a day early.',
    'Safe Harbour Road | A locksmith is called to the same house every week, each time by a different owner.',
  ],
  Romance: [
    'Margins | Two strangers fall in love through the notes they leave in a library book.',
    'A Summer in São Bento | A tile restorer has six weeks to finish a station wall and no wish to hurry.',
    'The 7:42 | After years in the same carriage, two commuters finally speak on the day the line closes.',
    'Forecast: Rain | A weather presenter is sued by a wedding planner, and keeps finding reasons not to settle.',
    'Late Bloomers | Widowed neighbours feud over a hedge until it is the only thing between them.',
  ],
  Animation: [
    'Pip and the Paper Moon | A shadow puppet slips out of the theatre to see what daylight is like.',
    'The Snail Who Was Late | The slowest postman in the forest carries the one letter that cannot wait.',
    'Clockwork Sparrow | A wind-up bird joins the autumn migration with only one turn of the key.',
    'Grandmother Volcano | A village girl learns that the mountain is grumbling because nobody visits.',
    'Odd Socks | The lost laundry of a whole city builds a kingdom behind the dryer.',
  ],
  Documentary: [
    'Keepers of the Bees | A year with the families who truck their hives across a continent.',
    'Ten Thousand Steps | The porters of a mountain temple carry up everything, including a piano.',
    'The Last Video Shop | A small-town rental store outlives its chain, its format and its roof.',
    'Under the Ice | Divers map a lake that has not seen the sun for a million years.',
  ],
};

const SEQUEL_HOOKS = list(`
  Years later it all begins again.
  A new generation inherits the story.
  This time it is told from the other side.`);

const GENRES = Object.keys(CATALOGUE);

const ORIGINALS = Object.values(CATALOGUE).flatMap((movies, index) =>
  movies.map((movie) => {
    const [title, description] = movie.split(' | ') as [string, string];
    return { title, description, genre: index + 1 };
  }),
);

export function movieCount(scale: number): number {
  return ORIGINALS.length * scale;
}

export function movieTables(scale: number): Table[] {
  const random = new Random(0x2b7e1516);
  const person = (): string => randomName(random).join(' ');
  const directors = numbered(20 * scale, person);
  const movies = numbered(movieCount(scale), (id) => {
    // A stride that shares no factor with the catalogue's size mixes the genres.
    const original = cycle(ORIGINALS, (id - 1) * 13);
    const part = Math.ceil(id / ORIGINALS.length);
    const title = part === 1 ? original.title : `${original.title} ${part}`;
    const trailer = `https://www.youtube.com/results?search_query=${encodeURIComponent(`${title} trailer`)}`;
    return {
      id,
      title,
      description: part === 1 ? original.description : `${original.description} ${cycle(SEQUEL_HOOKS, part)}`,
      director: random.pick(directors),
      writer: person(),
      producer: person(),
      releaseDate: dayIn(random, random.pick([1988, 2010, 2021]), 2025),
      rating: random.pick([0, 1, 2, 2, 3, 3, 3, 4, 4, 4, 4, 5, 5]),
      trailerUrl: random.chance(0.75) ? trailer : null,
      genre: original.genre,
    };
  });
  const genres = GENRES.map((name, index) => ({ id: index + 1, name }));
  return [table(Genre, genres), table(Movie, movies)];
}
