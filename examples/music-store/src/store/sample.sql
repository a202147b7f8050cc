-- An invented catalogue, in the shape of Chinook's tables.
CREATE TABLE Artist (ArtistId INTEGER PRIMARY KEY, Name TEXT);
CREATE TABLE Album (
    AlbumId INTEGER PRIMARY KEY,
    Title TEXT NOT NULL,
    ArtistId INTEGER NOT NULL REFERENCES Artist (ArtistId)
);
CREATE TABLE Track (
    TrackId INTEGER PRIMARY KEY,
    AlbumId INTEGER REFERENCES Album (AlbumId),
    Name TEXT NOT NULL,
    Composer TEXT,
    Milliseconds INTEGER NOT NULL,
    UnitPrice NUMERIC NOT NULL DEFAULT 0.99
);

INSERT INTO Artist (Name) VALUES
    ('The Paper Lanterns'), ('Orquesta Río Claro'), ('Salt & Static'), ('北風トリオ'), ('<Blink> & the Tags');

INSERT INTO Album (Title, ArtistId) VALUES
    ('Harbour Lights', 1), ('Winter Timetable', 1), ('Canción del Puente', 2), ('Low Tide Radio', 3), ('夜の地図', 4);

INSERT INTO Track (AlbumId, Name, Composer, Milliseconds) VALUES
    (1, 'First Ferry', 'The Paper Lanterns', 214000), (1, 'Rope and Tar', 'The Paper Lanterns', 187500),
    (1, 'Gulls at Noon', 'The Paper Lanterns', 243200), (1, 'The Pilot''s Daughter', 'Traditional', 301900),
    (1, 'Slack Water', NULL, 158300), (1, 'Last Ferry', 'The Paper Lanterns', 352700),
    (2, 'Platform Nine', 'The Paper Lanterns', 199400), (2, 'Frost on the Points', 'The Paper Lanterns', 226800),
    (2, 'Replacement Bus', NULL, 142100), (2, 'Signal Box', 'The Paper Lanterns', 268000),
    (2, 'Sleeper', 'The Paper Lanterns', 410600), (2, 'All Change', 'The Paper Lanterns', 205300),
    (3, 'Amanecer', 'Orquesta Río Claro', 233900), (3, '¿Quién cruza?', 'Orquesta Río Claro', 251000),
    (3, 'Piedra y agua', 'Traditional', 289400), (3, 'La otra orilla', 'Orquesta Río Claro', 318200),
    (3, 'Niebla', NULL, 176500), (3, 'Vuelta a casa', 'Orquesta Río Claro', 264700),
    (4, 'Carrier Wave', 'Salt & Static', 384000), (4, '100% Humidity', 'Salt & Static', 221600),
    (4, 'Shipping Forecast', 'Salt & Static', 456300), (4, 'Dead Air', NULL, 61000),
    (4, 'Long Wave', 'Salt & Static', 512800), (4, 'Sign-off', 'Salt & Static', 133400),
    (5, '駅前', '北風トリオ', 274100), (5, '雨の交差点', '北風トリオ', 332500), (5, '終電', '北風トリオ', 298900),
    (5, '川沿い', '北風トリオ', 247200), (5, '灯り', NULL, 189800), (5, '夜明け前', '北風トリオ', 405000);
