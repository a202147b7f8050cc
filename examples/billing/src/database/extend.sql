-- What Chinook lacks. This runs at each start, and fills in only the rows that are missing.

CREATE TABLE IF NOT EXISTS CustomerProfile (
    CustomerId INTEGER PRIMARY KEY REFERENCES Customer ON DELETE CASCADE,
    Slug TEXT NOT NULL UNIQUE
);

CREATE TABLE IF NOT EXISTS InvoiceStatus (
    InvoiceId INTEGER PRIMARY KEY REFERENCES Invoice ON DELETE CASCADE,
    State TEXT NOT NULL CHECK (State IN ('draft', 'issued', 'paid', 'void')),
    Payment TEXT,
    Revision INTEGER NOT NULL DEFAULT 1
);

CREATE TABLE IF NOT EXISTS InvoiceLinePosition (
    InvoiceLineId INTEGER PRIMARY KEY REFERENCES InvoiceLine ON DELETE CASCADE,
    InvoiceId INTEGER NOT NULL,
    Number INTEGER NOT NULL,
    UNIQUE (InvoiceId, Number)
);

-- Chinook records past sales.
INSERT INTO InvoiceStatus (InvoiceId, State)
SELECT InvoiceId, 'paid' FROM Invoice
WHERE InvoiceId NOT IN (SELECT InvoiceId FROM InvoiceStatus);

INSERT INTO InvoiceLinePosition (InvoiceLineId, InvoiceId, Number)
SELECT
    InvoiceLineId,
    InvoiceId,
    row_number() OVER (PARTITION BY InvoiceId ORDER BY InvoiceLineId)
        + (SELECT coalesce(max(Number), 0) FROM InvoiceLinePosition WHERE InvoiceId = line.InvoiceId)
FROM InvoiceLine AS line
WHERE InvoiceLineId NOT IN (SELECT InvoiceLineId FROM InvoiceLinePosition);
