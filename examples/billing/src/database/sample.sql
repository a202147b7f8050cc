-- The columns of Chinook that the application uses, with made-up rows.

CREATE TABLE Customer (
    CustomerId INTEGER PRIMARY KEY,
    FirstName TEXT NOT NULL,
    LastName TEXT NOT NULL,
    Company TEXT,
    City TEXT,
    Country TEXT,
    Email TEXT NOT NULL
);

CREATE TABLE Track (
    TrackId INTEGER PRIMARY KEY,
    Name TEXT NOT NULL,
    Composer TEXT,
    UnitPrice NUMERIC(10, 2) NOT NULL
);

CREATE TABLE Invoice (
    InvoiceId INTEGER PRIMARY KEY,
    CustomerId INTEGER NOT NULL REFERENCES Customer,
    InvoiceDate DATETIME NOT NULL,
    BillingAddress TEXT,
    BillingCity TEXT,
    BillingState TEXT,
    BillingCountry TEXT,
    BillingPostalCode TEXT,
    Total NUMERIC(10, 2) NOT NULL
);

CREATE TABLE InvoiceLine (
    InvoiceLineId INTEGER PRIMARY KEY,
    InvoiceId INTEGER NOT NULL REFERENCES Invoice,
    TrackId INTEGER NOT NULL REFERENCES Track,
    UnitPrice NUMERIC(10, 2) NOT NULL,
    Quantity INTEGER NOT NULL
);

CREATE TABLE Playlist (
    PlaylistId INTEGER PRIMARY KEY,
    Name TEXT
);

CREATE TABLE PlaylistTrack (
    PlaylistId INTEGER NOT NULL REFERENCES Playlist,
    TrackId INTEGER NOT NULL REFERENCES Track,
    PRIMARY KEY (PlaylistId, TrackId)
);

INSERT INTO Customer VALUES
    (1, 'Ada', 'Byrne', 'Harbour Radio', 'Cork', 'Ireland', 'ada@example.com'),
    (2, 'Zoë', 'Martín', NULL, 'Sevilla', 'Spain', 'zoe@example.com'),
    (3, 'Ada', 'Byrne', NULL, 'Leeds', 'United Kingdom', 'a.byrne@example.org');

INSERT INTO Track VALUES
    (1, 'Low Tide', 'M. Okafor', 0.99),
    (2, 'Night Ferry', 'M. Okafor', 0.99),
    (3, 'Paper Lanterns', NULL, 1.50),
    (4, 'The Long Way Round', 'I. Lindqvist', 2.00);

INSERT INTO Invoice VALUES
    (1, 1, '2025-03-04 00:00:00', '1 Quay Street', 'Cork', NULL, 'Ireland', 'T12', 3.99),
    (2, 2, '2025-04-11 00:00:00', 'Calle Sol 8', 'Sevilla', NULL, 'Spain', '41003', 2.00);

INSERT INTO InvoiceLine VALUES (1, 1, 1, 0.99, 1), (2, 1, 3, 1.50, 2), (3, 2, 4, 2.00, 1);

INSERT INTO Playlist VALUES (1, 'Crossings'), (2, 'Unsorted');

INSERT INTO PlaylistTrack VALUES (1, 1), (1, 2);
