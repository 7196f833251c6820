// Makes a small SQLite file, to stand for one that you already have.
import Database from 'better-sqlite3';

const database = new Database(process.argv[2]);
database.exec(`
  create table station (id integer primary key, name text not null);
  create table rain_reading (
    station_id integer not null references station,
    day date not null,
    millimetres real not null,
    primary key (station_id, day)
  );
  insert into station values (1, 'Harbour'), (2, 'Summit');
  insert into rain_reading values (1, '2025-03-01', 2.5), (1, '2025-03-02', 0), (2, '2025-03-01', 11), (2, '2025-03-02', 6.5);
`);
database.close();
